//! From the entries of a definition to code that the machine runs, with every mistake that can be found on the way.

mod analysis;
mod binders;
pub mod builtin;
pub mod code;
mod dispatch;
mod domains;
mod functions;
mod scope;
pub mod setup;
mod terms;

use std::collections::HashMap;

use denote_books::{Catalogue, Entry};
use denote_kernel::{Diagnostic, Span};

use self::code::{Code, Equation, Function, Id, Literal, Op, Operator, Pattern};
use self::domains::Domains;
use self::functions::Written;
use self::scope::Scope;
use self::setup::Setup;
use crate::files::Files;
use crate::grammar::{Grammar, Shape};
use crate::notation::ast::{Form, Term};
use crate::{Checked, mistake};

const MAX_EQUATIONS: usize = 2000;

pub struct Compiled {
    pub code: Code,
    pub setup: Setup,
    /// The name of the error in which functions are strict.
    pub strict: Option<String>,
    pub notes: Vec<Diagnostic>,
}

struct Compiler<'c> {
    code: Code,
    grammar: &'c Grammar,
    files: &'c Files,
    domains: &'c Domains,
    strict: Option<String>,
    /// The kinds of error that the book lists.
    errors: Vec<&'c str>,
    tested_for_empty: Vec<usize>,
}

/// The phrases in the equations of `closed_book` are program text.
pub fn compile(
    entries: &[Entry],
    catalogue: &Catalogue,
    grammar: &mut Grammar,
    files: &Files,
    heading: Span,
    closed_book: Option<&str>,
) -> Checked<Compiled> {
    let domains = Domains::declare(entries)?;
    let (mut functions, mut written) = functions::gather(entries, catalogue, closed_book)?;
    if let Some(excess) = written.get(MAX_EQUATIONS) {
        return Err(mistake(excess.span, format!("this is past the limit of {MAX_EQUATIONS} equations")).into());
    }
    let unsigned = domains.signed().filter(|(name, _)| functions.iter().all(|function| function.name != *name));
    if let Some((name, span)) = unsigned.min_by_key(|(_, span)| span.start) {
        return Err(mistake(span, format!("`{name}` has a signature and no equation")).into());
    }
    functions
        .iter_mut()
        .try_for_each(|function| functions::count_arguments(function, &mut written, &domains, grammar))?;
    let (phrases, mentioned) = functions::read_phrases(&mut functions, &written, grammar, files)?;
    grammar.settle(&mentioned, files)?;
    let mut compiler = Compiler {
        code: Code { functions, constants: domains.constants.clone(), ..Code::default() },
        grammar,
        files,
        domains: &domains,
        strict: setup::item(entries, "strict").map(setup::word).transpose()?,
        errors: catalogue.errors.iter().map(|error| error.kind).collect(),
        tested_for_empty: Vec::new(),
    };
    for (equation, phrase) in written.iter().zip(phrases) {
        compiler.equation(equation, phrase.map(|phrase| grammar.lowered(&phrase)).transpose()?)?;
    }
    let notes = compiler.code.not_compositional();
    let setup = compiler.setup(entries, heading)?;
    let Compiler { mut code, strict, tested_for_empty, .. } = compiler;
    code.order_equations(grammar, catalogue)?;
    code.require_every_equation(grammar, &tested_for_empty)?;
    code.find_loops(setup.meaning, &setup.statements, grammar);
    code.find_direct();
    Ok(Compiled { code, setup, strict, notes })
}

impl Compiler<'_> {
    fn literal(&mut self, literal: Literal) -> u32 {
        let literals = &mut self.code.literals;
        literals.iter().position(|known| *known == literal).unwrap_or_else(|| {
            literals.push(literal);
            literals.len() - 1
        }) as u32
    }

    fn phrase(&self, span: Span, sorts: &[usize], is_closed: bool) -> Checked<Shape> {
        self.grammar.lowered(&self.grammar.readings_in(self.files.piece(span), sorts, is_closed)?[0])
    }

    fn equation(&mut self, written: &Written, phrase: Option<Shape>) -> Checked<()> {
        let (index, first_term) = (self.code.equations.len() as u32, self.code.terms.len() as Id);
        let mut scope = Scope {
            compiler: self,
            equation: index,
            variables: Vec::new(),
            slots: vec![String::new()],
            own_phrase: phrase.clone(),
            is_closed: written.is_closed,
            depth: 0,
            known: HashMap::new(),
        };
        let first = phrase.map(|phrase| scope.phrase_pattern(&phrase, written.parameters[0].span, 0)).transpose()?;
        let others = scope.patterns(&written.parameters[usize::from(first.is_some())..], 0)?;
        let parameters: Vec<Pattern> = first.into_iter().chain(others).collect();
        let (body, slots) = (scope.term(&written.body)?, scope.slots);
        let terms = first_term..self.code.terms.len() as Id;
        self.code.analyse(terms.clone())?;
        let function = &self.code.functions[written.function as usize];
        let is_data = match &self.code.term(body).op {
            Op::Literal(literal) => !matches!(self.code.literals[*literal as usize], Literal::Builtin(_)),
            Op::Make(operator, _) => matches!(
                operator,
                Operator::Arithmetic(_)
                    | Operator::Compare(_)
                    | Operator::Tuple { .. }
                    | Operator::Negate
                    | Operator::Not
            ),
            other => matches!(other, Op::Lexeme(_)),
        };
        if is_data && parameters.len() < function.needs {
            let [needs, has] =
                [function.needs, parameters.len()].map(|count| (count + 1).saturating_sub(function.width));
            let message = format!(
                "`{}` takes {needs} arguments, but this equation names {has} and gives no function",
                function.name
            );
            return Err(mistake(written.span, message).into());
        }
        self.code.equations.push(Equation {
            function: written.function,
            rule: written.rule,
            takes_error: parameters.contains(&Pattern::Error),
            parameters,
            body,
            slots,
            terms,
            only_with: written.only_with.clone(),
            not_with: written.not_with.clone(),
            unfolds: false,
            span: written.span,
        });
        Ok(())
    }

    /// A function of the program and the input, for a term of the `run` section.
    fn entrance(&mut self, body: &Term, (program, category): &(String, usize)) -> Checked<u32> {
        let (function, span) = (self.code.functions.len() as u32, body.span);
        self.code.functions.push(Function {
            needs: 2,
            equations: vec![self.code.equations.len() as u32],
            ..Function::called(String::new(), span)
        });
        let parameters =
            vec![Term { form: Form::Phrase(span), span }, Term { form: Form::Name("input".to_owned()), span }];
        let written = Written {
            function,
            rule: usize::MAX,
            parameters,
            body: body.clone(),
            span,
            only_with: None,
            not_with: Vec::new(),
            is_closed: false,
        };
        self.equation(&written, Some(Shape::Metavariable(program.clone(), *category)))?;
        Ok(function)
    }
}
