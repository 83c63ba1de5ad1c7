//! Which sequences no equation ever looks into, so that what has been printed of one need not be kept.
//!
//! It is Steensgaard's analysis. Each term and variable has a *class* of values, and so has each part, argument and
//! result of a class. Where a value may flow from one class to another, the two become one. An operator that is not
//! understood here may look at all that its operands lead to. Domains would not do: input and output often share one.

use denote_kernel::Relation;
use petgraph::unionfind::UnionFind;

use super::builtin::Builtin;
use super::code::{Code, Id, Literal, Op, Operator, Pattern};
use crate::domain::{Conversion, ConversionId};

type Class = usize;

#[derive(Clone, Copy, PartialEq)]
enum Edge {
    Part(usize),
    Argument,
    Result,
}

#[derive(Default)]
struct Uses {
    /// All that it leads to may be looked at.
    searched: Vec<Class>,
    /// Its length may be looked at.
    measured: Vec<Class>,
    /// It is appended to, updated or printed, so if it is a tuple, its parts may go anywhere.
    shuffled: Vec<Class>,
}

struct Flows<'c> {
    code: &'c Code,
    classes: UnionFind<Class>,
    /// Those of a class are kept with its representative.
    edges: Vec<Vec<(Edge, Class)>>,
    uses: Uses,
    /// The first class of the functions, and of each equation's variables. Those of the terms come before them.
    functions: Class,
    variables: Vec<Class>,
}

impl Code {
    /// For each term, whether it appends to a sequence and gives one whose items and length nothing will look at.
    /// The items of what the function `printed` gives are looked at, to be printed.
    pub fn blind_appends(&self, printed: Option<u32>) -> Vec<bool> {
        // An `append` that is a value is applied at no term of its own, so the machine could take it for any.
        if self.literals.iter().any(|own| matches!(own, Literal::Builtin(Builtin::Append | Builtin::AppendItem))) {
            return vec![false; self.terms.len()];
        }
        let mut flows = Flows::of(self);
        (0..self.terms.len() as Id).for_each(|id| flows.term(id));
        for (index, equation) in self.equations.iter().enumerate() {
            let parameters = Vec::from_iter(equation.parameters.iter().map(|own| flows.pattern(own, index as u32)));
            let (result, body) = (flows.called(equation.function, &parameters), flows.operand(equation.body));
            flows.join(result, body);
            flows.uses.shuffled.extend(Some(result).filter(|_| printed == Some(equation.function)));
        }
        let is_seen = flows.seen();
        let appends = |id: usize| matches!(&self.terms[id].op, Op::Make(operator, _) if is_append(operator));
        (0..self.terms.len()).map(|id| appends(id) && !is_seen[flows.classes.find(id)]).collect()
    }
}

fn is_append(operator: &Operator) -> bool {
    matches!(operator, Operator::Concatenate | Operator::Builtin(Builtin::Append | Builtin::AppendItem))
}

impl<'c> Flows<'c> {
    fn of(code: &'c Code) -> Flows<'c> {
        let mut count = code.terms.len() + code.functions.len();
        let variables = Vec::from_iter(code.equations.iter().map(|equation| {
            count += equation.slots.len();
            count - equation.slots.len()
        }));
        let (classes, edges) = (UnionFind::new(count), vec![Vec::new(); count]);
        Flows { code, classes, edges, uses: Uses::default(), functions: code.terms.len(), variables }
    }

    fn fresh(&mut self) -> Class {
        self.edges.push(Vec::new());
        self.classes.new_set()
    }

    fn join(&mut self, a: Class, b: Class) {
        let mut pending = vec![(a, b)];
        while let Some((a, b)) = pending.pop() {
            let (a, b) = (self.classes.find_mut(a), self.classes.find_mut(b));
            if !self.classes.union(a, b) {
                continue;
            }
            let kept = self.classes.find_mut(a);
            for (edge, end) in std::mem::take(&mut self.edges[a + b - kept]) {
                match self.edges[kept].iter().find(|(own, _)| *own == edge) {
                    Some(&(_, other)) => pending.push((end, other)),
                    None => self.edges[kept].push((edge, end)),
                }
            }
        }
    }

    fn along(&mut self, class: Class, edge: Edge) -> Class {
        let class = self.classes.find_mut(class);
        self.edges[class].iter().find(|(own, _)| *own == edge).map(|&(_, end)| end).unwrap_or_else(|| {
            let end = self.fresh();
            self.edges[class].push((edge, end));
            end
        })
    }

    fn join_along(&mut self, class: Class, edge: Edge, other: Class) {
        let end = self.along(class, edge);
        self.join(end, other);
    }

    fn tuple(&mut self, parts: &[Class]) -> Class {
        let tuple = self.fresh();
        parts.iter().enumerate().for_each(|(index, &part)| self.join_along(tuple, Edge::Part(index), part));
        tuple
    }

    fn applied(&mut self, function: Class, arguments: &[Class]) -> Class {
        arguments.iter().fold(function, |function, &argument| {
            self.join_along(function, Edge::Argument, argument);
            self.along(function, Edge::Result)
        })
    }

    /// The first arguments may be the parts of one tuple.
    fn called(&mut self, function: u32, arguments: &[Class]) -> Class {
        let (class, width) = (self.functions + function as usize, self.code.functions[function as usize].width);
        if width < 2 || arguments.is_empty() {
            return self.applied(class, arguments);
        }
        let (parts, others) = arguments.split_at(width.min(arguments.len()));
        let first = self.tuple(parts);
        self.applied(class, &[&[first], others].concat())
    }

    fn searched(&mut self) -> Class {
        let class = self.fresh();
        self.uses.searched.push(class);
        class
    }

    /// Equal literals are one term, but nothing flows from one use of a literal to another.
    fn operand(&mut self, id: Id) -> Class {
        let Op::Literal(literal) = self.code.term(id).op else { return id as Class };
        match self.code.literals[literal as usize] {
            Literal::Builtin(Builtin::Id) => {
                let [identity, argument] = [self.fresh(), self.fresh()];
                let result = self.applied(identity, &[argument]);
                self.join(result, argument);
                identity
            }
            Literal::Builtin(_) => self.searched(),
            _ => self.fresh(),
        }
    }

    fn variable(&self, equation: u32, slot: u8) -> Class {
        self.variables[equation as usize] + usize::from(slot)
    }

    fn is_constant(&self, literal: u32) -> bool {
        matches!(self.code.literals[literal as usize], Literal::Constant(_))
    }

    /// The class of the values that are matched with a pattern.
    fn pattern(&mut self, pattern: &Pattern, equation: u32) -> Class {
        match pattern {
            Pattern::Bind(slot) | Pattern::Metavariable(slot, _) => self.variable(equation, *slot),
            Pattern::Strict(inner) | Pattern::Within(inner, _) => self.pattern(inner, equation),
            Pattern::Literal(literal) if !self.is_constant(*literal) => self.searched(),
            Pattern::Any | Pattern::Error | Pattern::Literal(_) | Pattern::Phrase(..) => self.fresh(),
            Pattern::Summand(_, inner) => {
                let class = self.pattern(inner, equation);
                self.uses.measured.push(class);
                class
            }
            Pattern::Tuple(parts, _) => {
                let parts = Vec::from_iter(parts.iter().map(|part| self.pattern(part, equation)));
                let tuple = self.tuple(&parts);
                self.uses.measured.push(tuple);
                tuple
            }
        }
    }

    fn term(&mut self, id: Id) {
        let (code, own) = (self.code, id as Class);
        let equation = code.term(id).equation;
        let gives = |flows: &mut Self, part: Id| {
            let part = flows.operand(part);
            flows.join(own, part);
        };
        let matches = |flows: &mut Self, pattern: &Pattern, value: Id| {
            let (pattern, value) = (flows.pattern(pattern, equation), flows.operand(value));
            flows.join(pattern, value);
        };
        match &code.term(id).op {
            Op::Slot(slot) | Op::Held(slot) => self.join(own, self.variable(equation, *slot)),
            Op::Shared(slot, inner) => {
                self.join(own, self.variable(equation, *slot));
                gives(self, *inner);
            }
            Op::Use(inner) | Op::Delay(inner) | Op::Tag(_, inner) => gives(self, *inner),
            Op::If([_, yes, no], _) => [yes, no].into_iter().for_each(|&branch| gives(self, branch)),
            Op::Let(pattern, value, body) => {
                matches(self, pattern, *value);
                gives(self, *body);
            }
            Op::Match(tested, arms, _) => arms.iter().for_each(|(pattern, arm)| {
                matches(self, pattern, *tested);
                gives(self, *arm);
            }),
            Op::Lambda(lambda) => {
                let lambda = &code.lambdas[*lambda as usize];
                let parameters = Vec::from_iter(lambda.parameters.iter().map(|own| self.pattern(own, equation)));
                let (result, body) = (self.applied(own, &parameters), self.operand(lambda.body));
                self.join(result, body);
            }
            Op::Make(operator, operands) => {
                let result = self.operation(operator, operands);
                self.join(own, result);
            }
            // A token that an equation builds may hold any value.
            Op::Lexeme(_) => self.uses.searched.push(own),
            Op::Literal(_) | Op::Body(_) => {}
            Op::Raise(_) | Op::ErrorWord(_) | Op::Bottom | Op::NoClause => {}
        }
    }

    fn operation(&mut self, operator: &Operator, terms: &[Id]) -> Class {
        let code = self.code;
        let literal = |at: usize| if let Op::Literal(own) = code.term(*terms.get(at)?).op { Some(own) } else { None };
        let has_constant = [0, 1].into_iter().filter_map(literal).any(|own| self.is_constant(own));
        let index = literal(1).and_then(|own| match &code.literals[own as usize] {
            Literal::Token(_, digits) => digits.parse::<usize>().ok()?.checked_sub(1),
            _ => None,
        });
        let operands = Vec::from_iter(terms.iter().map(|&term| self.operand(term)));
        match (operator, &operands[..], index) {
            (Operator::Call(function), ..) => self.called(*function, &operands),
            (Operator::Apply, [function, arguments @ ..], _) => self.applied(*function, arguments),
            (Operator::Tuple { .. }, ..) => self.tuple(&operands),
            (&Operator::Component(index, _), &[tuple], _) | (Operator::Select, &[tuple, _], Some(index)) => {
                self.along(tuple, Edge::Part(index))
            }
            (Operator::Inject(_) | Operator::Builtin(Builtin::Id), &[value], _) => value,
            (Operator::Convert(conversion), &[value], _) => {
                self.convert(*conversion, value);
                value
            }
            (Operator::Is(..) | Operator::IsSummand(_), &[value], _) => {
                self.uses.measured.push(value);
                self.fresh()
            }
            (Operator::IsError | Operator::IsBottom, ..) => self.fresh(),
            (Operator::Compare(Relation::Equal | Relation::NotEqual), ..) if has_constant => self.fresh(),
            (Operator::Builtin(Builtin::Fix | Builtin::Least), &[functional], _) => {
                let point = self.along(functional, Edge::Argument);
                self.join_along(functional, Edge::Result, point);
                point
            }
            (Operator::Compose { .. }, &[g, f], _) => {
                let [composition, argument] = [self.fresh(), self.fresh()];
                let between = self.applied(f, &[argument]);
                let (by_parts, at_once) = (self.applied(g, &[between]), self.applied(composition, &[argument]));
                self.join(by_parts, at_once);
                composition
            }
            (Operator::Constantly, &[value], _) => {
                let function = self.fresh();
                self.join_along(function, Edge::Result, value);
                function
            }
            (Operator::Update { .. }, &[function, key, entry], _) => {
                let result = self.applied(function, &[key]);
                self.join(result, entry);
                self.uses.searched.push(key);
                self.uses.measured.push(function);
                self.uses.shuffled.push(function);
                function
            }
            (_, &[sequence, added], _) if is_append(operator) => {
                self.uses.searched.push(added);
                self.uses.shuffled.push(sequence);
                sequence
            }
            _ => {
                self.uses.searched.extend(operands);
                self.searched()
            }
        }
    }

    fn convert(&mut self, conversion: ConversionId, class: Class) {
        let code = self.code;
        let mut inside = |edge: Edge, conversion: &ConversionId| {
            let end = self.along(class, edge);
            self.convert(*conversion, end);
        };
        match &code.domains.conversions[conversion as usize] {
            Conversion::Same => {}
            Conversion::Wrap(_, then) | Conversion::Unwrap(then) => self.convert(*then, class),
            Conversion::Cases(cases, _) => {
                self.uses.measured.push(class);
                cases.iter().for_each(|(_, then)| self.convert(*then, class));
            }
            Conversion::Parts(parts) => parts.iter().enumerate().for_each(|(at, part)| inside(Edge::Part(at), part)),
            Conversion::Function(argument, result) => {
                inside(Edge::Argument, argument);
                inside(Edge::Result, result);
            }
            Conversion::Items(_) => self.uses.searched.push(class),
        }
    }

    /// For each representative, whether the items or the length of a sequence in its class may be looked at.
    fn seen(&mut self) -> Vec<bool> {
        let ends = |class: Class| self.edges[self.classes.find(class)].iter();
        let has_parts = |class: Class| ends(class).any(|(edge, _)| matches!(edge, Edge::Part(_)));
        let successors = |class: Class| ends(class).map(|&(_, end)| self.classes.find(end) as u32).collect();
        let graph = Vec::from_iter((0..self.edges.len()).map(successors));
        let searched = self.uses.searched.iter().chain(self.uses.shuffled.iter().filter(|&&class| has_parts(class)));
        let mut seen = crate::graph::reached(&graph, searched.map(|&class| self.classes.find(class) as u32));
        let measured =
            (0..self.edges.len()).filter(|&class| has_parts(class)).chain(self.uses.measured.iter().copied());
        measured.for_each(|class| seen[self.classes.find(class)] = true);
        seen
    }
}
