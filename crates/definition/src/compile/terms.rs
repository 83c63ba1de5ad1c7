//! Compiles the right side of an equation.

use denote_kernel::{Arithmetic, Relation, Span};

use super::code::{Id, Literal, Op, Operator};
use super::scope::{Scope, Variable};
use crate::grammar::{IDENTIFIER, NUMERAL, Shape};
use crate::notation::ast::{Choice, Domain, Form, Named, Style, Term, canonical};
use crate::{Checked, forever, mistake};

impl Scope<'_, '_> {
    pub fn term(&mut self, term: &Term) -> Checked<Id> {
        self.deeper(term, |scope| scope.form(term))
    }

    fn terms<'t>(&mut self, terms: impl IntoIterator<Item = &'t Term>) -> Checked<Vec<Id>> {
        terms.into_iter().map(|term| self.term(term)).collect()
    }

    fn form(&mut self, term: &Term) -> Checked<Id> {
        let span = term.span;
        match &term.form {
            Form::Name(_) if self.is_strict_error(term) => self.add(Op::Raise(None), span),
            Form::Name(name) => self.name(name, span),
            Form::Number(digits) => self.literal(Literal::Token(NUMERAL, digits.clone()), span),
            Form::Word(text) if self.compiler.errors.contains(&&**text) => {
                self.add(Op::ErrorWord(forever::text(text)), span)
            }
            Form::Word(text) => self.literal(Literal::Word(text.clone()), span),
            Form::Characters(text) => self.literal(Literal::Characters(text.clone()), span),
            Form::Phrase(inside) => self.phrase(*inside, None),
            Form::Parentheses(parts) | Form::Angles(parts) => {
                let parts = self.terms(parts)?;
                self.make(Operator::Tuple { round: matches!(term.form, Form::Parentheses(_)) }, parts, span)
            }
            Form::Table(entries) => {
                let mut operands = Vec::new();
                for (key, value) in entries {
                    let identifier = key.name().filter(|name| self.is_closed && !name.starts_with('ℓ'));
                    operands.push(match identifier {
                        Some(name) => self.literal(Literal::Identifier(name.to_owned()), key.span)?,
                        None => self.term(key)?,
                    });
                    operands.push(self.term(value)?);
                }
                self.make(Operator::Table, operands, span)
            }
            Form::Apply(..) => self.application(term),
            Form::Infix(sign, operands) => self.infix(sign, &operands.0, &operands.1, span),
            Form::Prefix(sign, operand) => {
                let operand = self.data(operand)?;
                self.make(if *sign == "not" { Operator::Not } else { Operator::Negate }, [operand], span)
            }
            Form::Update(function, changes) => {
                changes.iter().try_fold(self.term(function)?, |function, (left, right)| {
                    let (key, value) =
                        right.as_ref().map_or_else(|| self.sides_of_slash(left), |right| Ok((left, right)))?;
                    let operands = [function, self.term(key)?, self.term(value)?];
                    self.make(Operator::Update { by_cases: false }, operands, span)
                })
            }
            Form::Lambda(parameters, body) => self.lambda(parameters, body, &[], None, span),
            Form::If(parts, style) => {
                let (test, yes) = (self.data(&parts.0)?, self.term(&parts.1)?);
                let no = if let Some(no) = &parts.2 { self.term(no)? } else { self.push(Op::NoClause, span) };
                self.add(Op::If([test, yes, no], *style), span)
            }
            Form::Let(parts) => self.let_in(&parts.0, &parts.1, span),
            Form::Where(body, bindings) => self.with_where(body, bindings, None),
            Form::Tag(inner, tag) if self.is_strict_error(inner) => self.add(Op::Raise(Some(forever::text(tag))), span),
            Form::Tag(inner, tag) => {
                let inner = self.term(inner)?;
                self.add(Op::Tag(forever::text(tag), inner), span)
            }
        }
    }

    /// A term that must not be a function.
    fn data(&mut self, term: &Term) -> Checked<Id> {
        let (id, code) = (self.term(term)?, &self.compiler.code);
        let inner = if let Op::Shared(_, inner) = code.term(id).op { inner } else { id };
        match code.terms.get(inner as usize).map(|term| &term.op) {
            Some(Op::Make(Operator::Call(function), given))
                if given.len() < code.functions[*function as usize].needs =>
            {
                let function = &code.functions[*function as usize];
                let (needs, given) =
                    (function.needs + 1 - function.width, (given.len() + 1).saturating_sub(function.width));
                let message = format!(
                    "`{}` takes {needs} arguments and gets {given}, so this is still a function",
                    function.name
                );
                Err(mistake(term.span, message).label("a value is needed here").into())
            }
            _ => Ok(id),
        }
    }

    fn name(&mut self, name: &str, span: Span) -> Checked<Id> {
        let location = name.strip_prefix('ℓ').and_then(|number| number.parse().ok());
        match (self.variable(name), self.compiler.code.function(&canonical(name))) {
            (Some(Variable::Metavariable(slot, category)), _)
                if self.compiler.grammar.categories[category].token.is_some() =>
            {
                self.add(Op::Lexeme(slot), span)
            }
            (Some(Variable::Slot(slot) | Variable::Metavariable(slot, _)), _) => self.add(Op::Slot(slot), span),
            (Some(Variable::Where(id)), _) => Ok(id),
            (None, Some(function)) => self.make(Operator::Call(function), [], span),
            (None, None) => {
                let builtin = super::builtin::Builtin::called(name).map(Literal::Builtin);
                match self.constant(name).or(builtin).or(location.map(Literal::Location)) {
                    Some(literal) => self.literal(literal, span),
                    None if name == "⊥" => self.add(Op::Bottom, span),
                    None => Err(self.unbound(name, span)),
                }
            }
        }
    }

    /// `sorts` are those of the semantic function that takes it, if one does.
    fn phrase(&mut self, span: Span, sorts: Option<&[usize]>) -> Checked<Id> {
        match self.compiler.phrase(span, sorts.unwrap_or_default(), self.is_closed)? {
            Shape::Metavariable(name, _) if sorts.is_none() => self.name(&name, span),
            Shape::Token(kind, text) if sorts.is_none() => self.token(kind, text, span),
            shape => self.template(&shape, span),
        }
    }

    fn token(&mut self, kind: usize, text: String, span: Span) -> Checked<Id> {
        self.literal(if kind == IDENTIFIER { Literal::Identifier(text) } else { Literal::Token(kind, text) }, span)
    }

    fn template(&mut self, shape: &Shape, span: Span) -> Checked<Id> {
        let is_rebound = |name: &str| !matches!(self.variable(name), Some(Variable::Metavariable(..)));
        let mut is_own = matches!(shape, Shape::Phrase(..)) && self.own_phrase.as_ref() == Some(shape);
        shape.each(&mut |part| is_own &= !matches!(part, Shape::Metavariable(name, _) if is_rebound(name)));
        let (kind, parts) = match shape {
            _ if is_own => return self.add(Op::Slot(0), span),
            Shape::Phrase(kind, parts) => {
                (*kind, parts.iter().map(|part| self.template(part, span)).collect::<Checked<_>>()?)
            }
            Shape::Token(kind, text) => (*kind, vec![self.token(*kind, text.clone(), span)?]),
            Shape::Metavariable(name, category) => {
                match (self.variable(name), self.compiler.grammar.categories[*category].token) {
                    (Some(Variable::Metavariable(slot, _)), _) => return self.add(Op::Slot(slot), span),
                    (Some(_), Some(token)) => (token, vec![self.name(name, span)?]),
                    (Some(_), None) => return self.name(name, span),
                    (None, _) => return Err(self.unbound(name, span)),
                }
            }
            Shape::Part(_) => return self.add(Op::NoClause, span),
        };
        self.make(Operator::Phrase(kind), parts, span)
    }

    fn application(&mut self, term: &Term) -> Checked<Id> {
        let (head, arguments) = term.spine();
        self.compiler.code.habits.dots |= arguments.iter().any(|(_, style)| *style == Style::Dotted);
        let mut arguments: Vec<&Term> = arguments.into_iter().map(|(argument, _)| argument).collect();
        // In `S⟦S⟧` the first `S` is the function, since a phrase is applied to nothing.
        let is_visible = |name: &&str| matches!(self.variable(name), None | Some(Variable::Metavariable(..)));
        let function = head.name().filter(is_visible).and_then(|name| self.compiler.code.function(&canonical(name)));
        let builtin = self.builtin(head);
        let width = function
            .map(|index| self.compiler.code.functions[index as usize].width)
            .or(builtin.map(|builtin| builtin.width()));
        let name = head.name().unwrap_or_default();
        let is_spread = match (&arguments[0].form, width) {
            (_, Some(1)) => true,
            (Form::Parentheses(parts), Some(width)) if parts.len() == width => {
                arguments.splice(..1, parts);
                true
            }
            (Form::Parentheses(_) | Form::Phrase(_) | Form::Number(_), Some(width)) => {
                return Err(
                    mistake(term.span, format!("`{name}` takes {width} arguments in one pair of parentheses")).into()
                );
            }
            _ => false,
        };
        let (callee, mut operands) = match (function, builtin, width) {
            (Some(index), ..) if is_spread => return self.call(index, &arguments, term.span),
            (_, Some(builtin), Some(width)) if is_spread => {
                let operands = self.terms(arguments.drain(..width))?;
                (self.make(Operator::Builtin(builtin), operands, term.span)?, self.terms(arguments)?)
            }
            (Some(index), ..) => (self.make(Operator::Call(index), [], head.span)?, self.terms(arguments)?),
            _ => (self.term(head)?, self.terms(arguments)?),
        };
        if operands.is_empty() {
            return Ok(callee);
        }
        operands.insert(0, callee);
        self.make(Operator::Apply, operands, term.span)
    }

    fn call(&mut self, index: u32, arguments: &[&Term], span: Span) -> Checked<Id> {
        let function = &self.compiler.code.functions[index as usize];
        if let Some(allows) = function.allows.filter(|&allows| arguments.len() > allows) {
            let (given, allows) = (arguments.len() + 1 - function.width, allows + 1 - function.width);
            return Err(mistake(
                span,
                format!("`{}` gets {given} arguments here, and its signature allows {allows}", function.name),
            )
            .into());
        }
        let (name, sorts) = (function.name.clone(), function.is_semantic.then(|| function.sorts.clone()));
        let first = match (&arguments[0].form, &sorts) {
            (Form::Phrase(inside), Some(sorts)) => self.phrase(*inside, Some(sorts))?,
            (Form::Name(name), Some(_)) => match self.variable(name) {
                Some(Variable::Metavariable(slot, _)) => self.add(Op::Slot(slot), arguments[0].span)?,
                _ => self.term(arguments[0])?,
            },
            _ => self.term(arguments[0])?,
        };
        if let (Op::Slot(slot), Some(sorts)) = (&self.compiler.code.term(first).op, sorts)
            && let Some(Variable::Metavariable(_, category)) = self.variable(&self.slots[*slot as usize])
        {
            let categories = &self.compiler.grammar.categories;
            if !sorts.is_empty()
                && sorts.iter().all(|&sort| categories[sort].kinds.is_disjoint(&categories[category].kinds))
            {
                let message = format!(
                    "`{name}` is for phrases of `{}`, and this is one of `{}`",
                    categories[sorts[0]].name, categories[category].name
                );
                return Err(mistake(arguments[0].span, message).into());
            }
        }
        let operands = [vec![first], self.terms(arguments[1..].iter().copied())?].concat();
        self.make(Operator::Call(index), operands, span)
    }

    /// Books write both `store[value / V]` and `vat[ide/value]`, so the identifier tells which is meant.
    fn sides_of_slash<'t>(&self, change: &'t Term) -> Checked<(&'t Term, &'t Term)> {
        let grammar = self.compiler.grammar;
        let is_identifier = |side: &Term| {
            let name = if let Form::Phrase(span) = side.form {
                Some(self.compiler.files.text(span).trim())
            } else {
                side.name()
            };
            name.and_then(|name| grammar.metavariable(name))
                .is_some_and(|category| grammar.categories[category].token == Some(IDENTIFIER))
        };
        match &change.form {
            Form::Infix("/", sides) if is_identifier(&sides.0) && !is_identifier(&sides.1) => Ok((&sides.0, &sides.1)),
            Form::Infix("/", sides) if is_identifier(&sides.1) && !is_identifier(&sides.0) => Ok((&sides.1, &sides.0)),
            _ => {
                let help = "write `f[key ↦ value]`; with `/`, one side must be an identifier's metavariable, and the other one operand";
                Err(mistake(change.span, "it is not clear what is changed here").help(help).into())
            }
        }
    }

    fn infix(&mut self, sign: &str, left: &Term, right: &Term, span: Span) -> Checked<Id> {
        let operator = match sign {
            "and" | "or" => {
                let (a, b, decided) =
                    (self.data(left)?, self.data(right)?, self.literal(Literal::Truth(sign == "or"), span)?);
                return self.add(
                    if sign == "or" {
                        Op::If([a, decided, b], Choice::Or)
                    } else {
                        Op::If([a, b, decided], Choice::And)
                    },
                    span,
                );
            }
            "=" | "≠" => return self.equality(sign == "=", left, right, span),
            ":" => {
                let name = right.name().unwrap_or_default().to_owned();
                let domain = Domain::Named(Named { text: name.clone(), span });
                let tests = self.compiler.domains.tests(&domain, self.compiler.grammar, &mut 64).ok_or_else(|| {
                    let help = "define it in `domains`, from Z, T, Word, Char, Location, Error, constants, products, sequences and functions";
                    mistake(right.span, "this is not a domain whose members can be told").help(help)
                })?;
                let operand = self.term(left)?;
                return self.make(Operator::Is(name, tests), [operand], span);
            }
            "∘" | "•" | "◀" => {
                let (a, b) = (self.term(left)?, self.term(right)?);
                let function = self.compiler.code.function(sign).map(Operator::Call);
                let operator =
                    function.or((sign != "◀").then_some(Operator::Compose)).ok_or_else(|| self.unbound(sign, span))?;
                return self.make(operator, if sign == "•" { [b, a] } else { [a, b] }, span);
            }
            "<" => Operator::Compare(Relation::Less),
            "≤" => Operator::Compare(Relation::LessOrEqual),
            ">" => Operator::Compare(Relation::Greater),
            "≥" => Operator::Compare(Relation::GreaterOrEqual),
            "+" => Operator::Arithmetic(Arithmetic::Add),
            "−" => Operator::Arithmetic(Arithmetic::Subtract),
            "×" => Operator::Arithmetic(Arithmetic::Multiply),
            "/" => Operator::Arithmetic(Arithmetic::Divide),
            "mod" => Operator::Arithmetic(Arithmetic::Remainder),
            "©" => Operator::Concatenate,
            _ => Operator::Select,
        };
        let operands = [self.data(left)?, self.data(right)?];
        self.make(operator, operands, span)
    }

    fn equality(&mut self, equal: bool, left: &Term, right: &Term, span: Span) -> Checked<Id> {
        if self.is_strict_error(left) || self.is_strict_error(right) {
            let tested = self.data(if self.is_strict_error(right) { left } else { right })?;
            let test = self.make(Operator::IsError, [tested], span)?;
            return if equal { Ok(test) } else { self.make(Operator::Not, [test], span) };
        }
        // Blikle's `f.x = !` says that f is defined at x.
        let is_defined = right.name() == Some("!");
        let operands =
            [self.data(left)?, if is_defined { self.literal(Literal::Constant(0), span)? } else { self.data(right)? }];
        if let (Some(Variable::Metavariable(_, category)), Some("ε" | "nil")) =
            (left.name().and_then(|name| self.variable(name)), right.name())
        {
            self.compiler.tested_for_empty.push(self.compiler.grammar.sort(category));
        }
        self.make(
            Operator::Compare(if equal != is_defined { Relation::Equal } else { Relation::NotEqual }),
            operands,
            span,
        )
    }
}
