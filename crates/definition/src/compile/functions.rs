//! Gathers the equations into functions: how many arguments each takes, and which phrases it is for.

use denote_books::{Catalogue, Entry, Section};
use fixedbitset::FixedBitSet;

use super::code::Function;
use super::domains::Domains;
use crate::files::Files;
use crate::grammar::{Grammar, Role, Shape};
use crate::notation::ast::{Binding, Form, Style, Term, canonical};
use crate::{Checked, mistake, notation};

/// An equation as it is written.
pub struct Written {
    pub function: u32,
    pub rule: usize,
    /// With the parts of a first tuple one by one, if its function takes them so.
    pub parameters: Vec<Term>,
    pub body: Term,
    pub span: denote_kernel::Span,
    pub only_with: Option<String>,
    pub not_with: Vec<String>,
    /// Its phrases are program text, as in a line of a derivation.
    pub is_closed: bool,
}

pub fn gather(
    entries: &[Entry],
    catalogue: &Catalogue,
    closed_book: Option<&str>,
) -> Checked<(Vec<Function>, Vec<Written>)> {
    let (mut functions, mut written) = (Vec::<Function>::new(), Vec::new());
    for entry in entries.iter().filter(|entry| entry.section == Section::Equations) {
        let label = entry.label.map_or("", |label| label.text);
        let alternative = |entry: &Entry| entry.alternative.map(|alternative| alternative.text.to_owned());
        let variants = entries.iter().filter(|other| entry.alternative.is_none() && other.is_called(label));
        for Binding { left, right } in notation::equations(entry)? {
            let (name, arguments) = match &left.form {
                Form::Infix(sign, operands) => {
                    let pair =
                        Term { form: Form::Parentheses(vec![operands.0.clone(), operands.1.clone()]), span: left.span };
                    ((*sign).to_owned(), vec![(pair, Style::Touching)])
                }
                _ => {
                    let (head, arguments) = left.spine();
                    let unnamed =
                        || mistake(head.span, "an equation starts with the name of the function that it defines");
                    (
                        canonical(head.name().ok_or_else(unnamed)?),
                        arguments.into_iter().map(|(term, style)| (term.clone(), style)).collect(),
                    )
                }
            };
            let index = functions.iter().position(|known| known.name == name).unwrap_or_else(|| {
                functions.push(Function::called(name, left.span));
                functions.len() - 1
            });
            let function = &mut functions[index];
            function.styles.extend(arguments.iter().skip(function.styles.len()).map(|(_, style)| *style));
            function.equations.push(written.len() as u32);
            written.push(Written {
                function: index as u32,
                rule: catalogue.rules.iter().position(|rule| rule.label == label).unwrap_or_default(),
                parameters: arguments.into_iter().map(|(term, _)| term).collect(),
                body: right,
                span: left.span,
                only_with: alternative(entry),
                not_with: variants.clone().filter_map(alternative).collect(),
                is_closed: closed_book == Some(entry.book),
            });
        }
    }
    Ok((functions, written))
}

fn tuple_length(parameter: Option<&Term>) -> Option<usize> {
    parameter.and_then(|term| if let Form::Parentheses(parts) = &term.form { Some(parts.len()) } else { None })
}

/// Settles how a function takes its arguments, and holds its equations to its signature.
pub fn count_arguments(
    function: &mut Function,
    all: &mut [Written],
    domains: &Domains,
    grammar: &Grammar,
) -> Checked<()> {
    let own: Vec<usize> = function.equations.iter().map(|&index| index as usize).collect();
    let signature = domains.signature(&function.name, grammar);
    for equation in own.iter().map(|&index| &all[index]) {
        let Some(signature) = &signature else { break };
        let (name, given) = (&function.name, equation.parameters.len());
        let first = equation.parameters.first();
        let length =
            tuple_length(first).or(first.is_some_and(|first| matches!(first.form, Form::Phrase(_))).then_some(1));
        let message = match (signature.most, signature.width.zip(length)) {
            (Some(most), _) if given > most => {
                format!("`{name}` has {given} arguments here, and its signature allows {most}")
            }
            (_, Some((width, length))) if width != length => {
                format!("`{name}` takes a tuple of {width} by its signature, and has {length} here")
            }
            _ => continue,
        };
        return Err(mistake(equation.span, message).also(signature.span, "the signature").into());
    }
    let length = |index: &usize| tuple_length(all[*index].parameters.first());
    if let Some(width) =
        length(&own[0]).filter(|&width| width > 1 && own.iter().all(|index| length(index) == Some(width)))
    {
        function.width = width;
        for &index in &own {
            if let Form::Parentheses(parts) = all[index].parameters.remove(0).form {
                all[index].parameters.splice(..0, parts);
            }
        }
    }
    let starts_with_phrase =
        |index: &usize| matches!(all[*index].parameters.first(), Some(Term { form: Form::Phrase(_), .. }));
    function.is_semantic = own.iter().any(starts_with_phrase);
    function.needs = own.iter().map(|&index| all[index].parameters.len()).max().unwrap_or(0);
    if let Some(signature) = signature {
        function.allows = signature.most.map(|most| most + function.width - 1);
        if function.is_semantic {
            function.needs = function.needs.max(signature.arrows + function.width - 1);
            function.sorts = signature.sorts;
        }
    }
    Ok(())
}

impl Grammar {
    /// The sort of the production or the metavariable at the top of a phrase as it is written.
    fn sort_at_top(&self, shape: &Shape) -> Option<usize> {
        match shape {
            Shape::Metavariable(_, category) => Some(self.sort(*category)),
            Shape::Phrase(kind, parts) => match self.production(*kind)? {
                production if production.role == Role::Through => self.sort_at_top(&parts[0]),
                production => Some(self.sort(production.category)),
            },
            _ => None,
        }
    }
}

/// Reads the phrase that each equation is for. It also gives the kinds of phrase that any of them spells out.
pub fn read_phrases(
    functions: &mut [Function],
    all: &[Written],
    grammar: &Grammar,
    files: &Files,
) -> Checked<(Vec<Option<Shape>>, FixedBitSet)> {
    let (mut chosen, mut mentioned) = (vec![None; all.len()], FixedBitSet::with_capacity(grammar.kind_count()));
    for function in functions.iter_mut().filter(|function| function.is_semantic) {
        let mut candidates = Vec::new();
        for &index in &function.equations {
            if let Some(Term { form: Form::Phrase(span), .. }) = all[index as usize].parameters.first() {
                let readings = grammar.readings_of(files.piece(*span), &function.sorts);
                let elsewhere = || grammar.readings_of(files.piece(*span), &[]).is_ok();
                let mut readings = readings.map_err(|stuck| match elsewhere() {
                    true => {
                        mistake(*span, format!("this is not a phrase of the category that `{}` is for", function.name))
                            .into()
                    }
                    false => stuck,
                })?;
                readings.sort_by_key(|shape| grammar.sort_at_top(shape));
                readings.dedup_by_key(|shape| grammar.sort_at_top(shape));
                candidates.push((index as usize, *span, readings));
            }
        }
        let is_signed = !function.sorts.is_empty();
        candidates.sort_by_key(|(.., readings)| readings.len());
        for (index, span, mut readings) in candidates {
            if readings.len() > 1 && !is_signed {
                readings.retain(|shape| grammar.sort_at_top(shape).is_some_and(|sort| function.sorts.contains(&sort)));
            }
            let several = || {
                mistake(span, "this is a phrase of several categories")
                    .help(format!("give `{}` a signature", function.name))
            };
            let shape = readings.into_iter().next().ok_or_else(several)?;
            if let Some(sort) = grammar.sort_at_top(&shape).filter(|sort| !is_signed && !function.sorts.contains(sort))
            {
                function.sorts.push(sort);
            }
            // Brackets deeper in a pattern only group it.
            let top = std::iter::successors(Some(&shape), |shape| match shape {
                Shape::Phrase(kind, parts) if grammar.production(*kind)?.role == Role::Through => parts.first(),
                _ => None,
            });
            mentioned
                .extend(top.filter_map(|shape| if let Shape::Phrase(kind, _) = shape { Some(*kind) } else { None }));
            chosen[index] = Some(shape);
        }
    }
    Ok((chosen, mentioned))
}
