//! Compiles λ, `let` and `where`.

use denote_kernel::Span;

use super::code::{Id, Lambda, Op, Operator};
use super::scope::{Scope, Variable};
use crate::notation::ast::{Binding, Form, Term, canonical};
use crate::{Checked, mistake};

/// The way from a tuple to one of its parts: each index, with the length of its tuple.
type Path = Vec<(usize, usize)>;

impl Scope<'_, '_> {
    /// It may see a name that is not there, as in `is-x`, which only costs a table.
    fn mentions(&self, term: &Term, name: &str) -> bool {
        let [text, name] = [self.compiler.files.text(term.span), name].map(|own| canonical(own).replace("Omega", "Ω"));
        text.match_indices(&name).any(|(at, _)| {
            !text[..at].ends_with(|before: char| before.is_alphabetic() && before != 'λ')
                && !text[at + name.len()..].starts_with(denote_books::continues_name)
        })
    }

    /// The `f`, `key` and `value` of `λx. if x = key then value else f x`.
    fn by_cases<'t>(&self, x: &str, body: &'t Term, own_name: Option<&str>) -> Option<[&'t Term; 3]> {
        let Form::If(parts, _) = &body.form else { return None };
        let (Form::Infix("=", sides), Form::Apply(elsewhere, _)) = (&parts.0.form, &parts.2.as_ref()?.form) else {
            return None;
        };
        let is_x = |term: &Term| term.name().is_some_and(|name| canonical(name) == canonical(x));
        let key = [(&sides.0, &sides.1), (&sides.1, &sides.0)].into_iter().find(|(side, _)| is_x(side))?.1;
        let operands = [&elsewhere.0, key, &parts.1];
        let is_plain = |term: &&Term| !self.mentions(term, x) && own_name.is_none_or(|own| !self.mentions(term, own));
        (is_x(&elsewhere.1) && operands.iter().all(is_plain)).then_some(operands)
    }

    /// A constant function, and one that differs from another at one place, become tables. So a state that a book
    /// defines in that way does not grow with each assignment, and can be shown and compared.
    fn table(&mut self, x: &str, body: &Term, name: Option<&str>, span: Span) -> Checked<Option<Id>> {
        let is_constant = match &body.form {
            Form::Name(constant) => {
                canonical(constant) != canonical(x)
                    && self.variable(constant).is_none()
                    && !self.is_strict_error(body)
                    && self.constant(constant).is_some()
            }
            other => matches!(other, Form::Number(_)),
        };
        if is_constant {
            let value = self.term(body)?;
            return self.make(Operator::Constantly, [value], span).map(Some);
        }
        let Some(operands) = self.by_cases(x, body, name) else { return Ok(None) };
        let operands = operands.into_iter().map(|operand| self.term(operand)).collect::<Checked<Vec<_>>>()?;
        self.make(Operator::Update { by_cases: true }, operands, span).map(Some)
    }

    /// `bindings` are those of a `where` after it, which see its parameters.
    pub fn lambda(
        &mut self,
        parameters: &[Term],
        body: &Term,
        bindings: &[Binding],
        name: Option<&str>,
        span: Span,
    ) -> Checked<Id> {
        if let ([Term { form: Form::Name(x), .. }], []) = (parameters, bindings)
            && let Some(table) = self.table(x, body, name, span)?
        {
            return Ok(table);
        }
        let first = self.variables.len();
        let parameters = self.patterns(parameters, first)?;
        let body = self.with_where(body, bindings, None)?;
        self.variables.truncate(first);
        let lambdas = &mut self.compiler.code.lambdas;
        lambdas.push(Lambda {
            equation: self.equation,
            parameters,
            body,
            captured: Vec::new(),
            name: name.map(str::to_owned),
            unfolds: false,
        });
        let index = lambdas.len() as u32 - 1;
        Ok(self.push(Op::Lambda(index), span))
    }

    /// The pattern that a binding binds, and its value. `f x = …` binds `f` to a λ.
    fn bound<'b>(&mut self, binding: &'b Binding) -> Checked<(&'b Term, Id)> {
        let (head, parameters) = binding.left.spine();
        let parameters: Vec<Term> = parameters.into_iter().map(|(parameter, _)| parameter.clone()).collect();
        let (right, span) = (&binding.right, binding.left.span.to(binding.right.span));
        let value = self.deeper(right, |scope| match &right.form {
            _ if !parameters.is_empty() => scope.lambda(&parameters, right, &[], head.name(), span),
            Form::Lambda(parameters, body) => scope.lambda(parameters, body, &[], head.name(), span),
            Form::Where(body, bindings) => scope.with_where(body, bindings, head.name()),
            _ => scope.term(right),
        })?;
        Ok((head, value))
    }

    pub fn let_in(&mut self, binding: &Binding, body: &Term, span: Span) -> Checked<Id> {
        let ((left, value), first) = (self.bound(binding)?, self.variables.len());
        let pattern = self.patterns(std::slice::from_ref(left), first)?.remove(0);
        let body = self.term(body)?;
        self.variables.truncate(first);
        Ok(self.push(Op::Let(Box::new(pattern), value, body), span))
    }

    fn names_in<'t>(&mut self, pattern: &'t Term, path: Path, names: &mut Vec<(&'t str, Span, Path)>) -> Checked<()> {
        match &pattern.form {
            Form::Name(name) => names.extend((name != "_").then_some((&**name, pattern.span, path))),
            Form::Parentheses(parts) | Form::Angles(parts) => {
                for (index, part) in parts.iter().enumerate() {
                    self.deeper(part, |scope| {
                        scope.names_in(part, [&path[..], &[(index, parts.len())]].concat(), names)
                    })?;
                }
            }
            _ => return Err(mistake(pattern.span, "`where` binds a name, a function or a tuple of names").into()),
        }
        Ok(())
    }

    /// The bindings see each other. Each is evaluated when it is first needed.
    pub fn with_where(&mut self, body: &Term, bindings: &[Binding], name: Option<&str>) -> Checked<Id> {
        if let (Form::Lambda(parameters, inner), [_, ..]) = (&body.form, bindings) {
            return self.lambda(parameters, inner, bindings, name, body.span);
        }
        let (first, mut wholes) = (self.variables.len(), Vec::new());
        for binding in bindings {
            let (head, mut names) = (binding.left.spine().0, Vec::new());
            self.names_in(head, Path::new(), &mut names)?;
            let slot = self.slot(head.name().unwrap_or_default(), head.span)?;
            let whole = self.push(Op::Shared(slot, Id::MAX), binding.left.span);
            wholes.push((whole, slot));
            for (name, span, path) in names {
                if self.variables[first..].iter().any(|(known, _)| *known == canonical(name)) {
                    return Err(mistake(span, format!("`{name}` is bound twice in this `where`")).into());
                }
                let part = path
                    .into_iter()
                    .try_fold(whole, |tuple, (index, of)| self.make(Operator::Component(index, of), [tuple], span))?;
                self.variables.push((canonical(name), Variable::Where(part)));
            }
        }
        for (binding, &(whole, slot)) in bindings.iter().zip(&wholes) {
            self.compiler.code.terms[whole as usize].op = Op::Shared(slot, self.bound(binding)?.1);
        }
        let body = self.term(body)?;
        self.variables.truncate(first);
        Ok(body)
    }
}
