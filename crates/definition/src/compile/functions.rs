//! Gathers the equations into functions: how many arguments each takes, and which phrases it is for.

use std::collections::HashMap;

use denote_books::{Catalogue, Entry, Format, Piece, Section};
use fixedbitset::FixedBitSet;

use super::code::Function;
use crate::domain::{Basic, Dom, Domains, Node, Signature, Test};
use crate::files::Files;
use crate::grammar::{Grammar, Role, Shape};
use crate::notation::ast::{Binding, Form, Style, Term, canonical};
use crate::notation::lexer::NAMELESS;
use crate::notation::operators::Operators;
use crate::{Checked, all_of, mistake, notation};

/// How many arrows of a signature are followed, since a domain of functions may be recursive.
const MAX_ARROWS: usize = 64;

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
    pub format: Format,
}

/// Which of the functions with no name, given by their sorts, a phrase is for.
pub fn choose_nameless<'s>(
    sorts: impl ExactSizeIterator<Item = &'s [usize]>,
    phrase: Piece,
    grammar: &Grammar,
    is_program: bool,
) -> Option<usize> {
    if sorts.len() <= 1 {
        return (sorts.len() == 1).then_some(0);
    }
    let distance = |sorts: &[usize]| {
        let readings = grammar.readings_in(phrase, sorts, is_program).ok()?;
        let Some(sort) = grammar.sort_at_top(&readings[0]) else { return Some(2) };
        let within = grammar.with_subsorts(sorts.to_vec());
        let passes_on = |own: &crate::grammar::Production| {
            own.role == Role::Through
                && within.contains(&grammar.sort(own.category))
                && own.parts().any(|(_, part)| grammar.sort(part) == sort)
        };
        sorts.contains(&sort).then_some(0).or(grammar.productions.iter().any(passes_on).then_some(1))
    };
    sorts.enumerate().filter_map(|(at, sorts)| Some((distance(sorts)?, at))).min().map(|(_, at)| at)
}

/// `f F = F (f F)`, perhaps with a λ. Its least solution is the operator FIX.
fn defines_fix(name: &str, Written { parameters, body, format, .. }: &Written) -> bool {
    let (functional, body) = match (&parameters[..], &body.form) {
        ([only], _) => (only.name(), body),
        ([], Form::Lambda(parameters, inner)) if parameters.len() == 1 => (parameters[0].name(), &**inner),
        _ => return false,
    };
    let Form::Apply(outer, _) = &body.form else { return false };
    let Form::Apply(inner, _) = &outer.1.form else { return false };
    let names = [&outer.0, &inner.0, &inner.1].map(Term::name);
    *format == Format::Two && functional.is_some_and(|own| own != name) && names == [functional, Some(name), functional]
}

pub fn gather(
    entries: &[Entry],
    catalogue: &Catalogue,
    (grammar, files, operators, domains): (&Grammar, &Files, &Operators, &Domains),
    closed_book: Option<&str>,
) -> Checked<(Vec<Function>, Vec<Written>)> {
    let (mut functions, mut written, mut by_name) = (Vec::<Function>::new(), Vec::new(), HashMap::new());
    let mut nameless = Vec::from_iter(domains.signatures.iter().filter(|(name, _)| name.starts_with(NAMELESS)));
    nameless.sort_by_key(|(_, signature)| signature.span.start);
    let rules: HashMap<&str, usize> = catalogue.rules.iter().enumerate().map(|(at, rule)| (&*rule.label, at)).collect();
    let alternatives = Vec::from_iter(entries.iter().filter(|entry| entry.alternative.is_some()));
    let equations = entries.iter().filter(|entry| entry.section == Section::Equations);
    for (entry, bindings) in all_of(equations.map(|entry| Ok((entry, notation::equations(entry, operators)?))))? {
        let alternative = |entry: &Entry| entry.alternative.map(|alternative| alternative.text.to_owned());
        let variants =
            alternatives.iter().copied().filter(|other| entry.alternative.is_none() && other.name == entry.name);
        for Binding { left, right } in bindings {
            let (name, arguments) = match &left.form {
                Form::Infix(sign, operands) => {
                    let pair =
                        Term { form: Form::Parentheses(vec![operands.0.clone(), operands.1.clone()]), span: left.span };
                    (canonical(sign), vec![(pair, Style::Touching)])
                }
                _ => {
                    let (head, mut arguments) = left.spine();
                    let name = match head.form {
                        Form::Phrase(phrase) if entry.format == Format::Two => {
                            arguments.insert(0, (head, Style::Touching));
                            let sorts = nameless.iter().map(|(_, signature)| &signature.sorts[..]);
                            let chosen = choose_nameless(sorts, files.piece(phrase), grammar, false);
                            let homeless =
                                || mistake(phrase, format!("no signature `{NAMELESS} : …` is for such a phrase"));
                            if nameless.is_empty() {
                                NAMELESS.to_owned()
                            } else {
                                nameless[chosen.ok_or_else(homeless)?].0.clone()
                            }
                        }
                        _ => canonical(head.name().ok_or_else(|| {
                            mistake(head.span, "an equation starts with the name of the function that it defines")
                        })?),
                    };
                    (name, arguments.into_iter().map(|(term, style)| (term.clone(), style)).collect())
                }
            };
            let index = *by_name.entry(name.clone()).or_insert_with(|| {
                functions.push(Function::called(name, left.span));
                functions.len() - 1
            });
            let function = &mut functions[index];
            function.styles.extend(arguments.iter().skip(function.styles.len()).map(|(_, style)| *style));
            function.is_infix |= matches!(left.form, Form::Infix(..));
            function.equations.push(written.len() as u32);
            written.push(Written {
                function: index as u32,
                rule: rules.get(&*entry.name).copied().unwrap_or_default(),
                parameters: arguments.into_iter().map(|(term, _)| term).collect(),
                body: right,
                span: left.span,
                only_with: alternative(entry),
                not_with: variants.clone().filter_map(alternative).collect(),
                is_closed: closed_book == Some(entry.book),
                format: entry.format,
            });
        }
    }
    for function in &mut functions {
        function.is_fix =
            matches!(function.equations[..], [only] if defines_fix(&function.name, &written[only as usize]));
    }
    Ok((functions, written))
}

fn tuple_length(parameter: Option<&Term>) -> Option<usize> {
    parameter.and_then(|term| if let Form::Parentheses(parts) = &term.form { Some(parts.len()) } else { None })
}

/// What a signature says of a function's arguments.
struct Arity {
    /// The length of the first argument, if it is written as a product.
    width: Option<usize>,
    /// The arrows that are written out, and those of a domain of denotations that is its result.
    arrows: usize,
    /// With every domain unfolded. `None` if the result may still be a function.
    most: Option<usize>,
}

fn arity(signature: &Signature, domains: &Domains) -> Arity {
    let (mut parameters, mut result) = (Vec::new(), signature.for_phrases);
    while let Some((from, to)) = domains.as_function(result).filter(|_| domains.core(result) == result) {
        parameters.push(from);
        result = to;
    }
    let results: Vec<Dom> =
        std::iter::successors(Some(result), |&own| Some(domains.as_function(own)?.1)).take(MAX_ARROWS).collect();
    // A state may be a function too, but no one means it as one more argument.
    let denotations = match signature.format {
        Format::Two => {
            results.iter().take_while(|&&own| domains.as_function(own).is_some() && !domains.is_table(own)).count()
        }
        Format::One => {
            let takes_data = |(from, _)| {
                matches!(domains.node(from), Node::Basic(_) | Node::Phrase(_))
                    && *domains.node(from) != Node::Basic(Basic::Number)
            };
            usize::from(
                !parameters.contains(&result) && domains.as_function(result).is_some_and(|own| !takes_data(own)),
            )
        }
    };
    let is_data = results
        .last()
        .is_some_and(|&last| !domains.tests(last).iter().any(|test| matches!(test, Test::Any | Test::Function)));
    let width = parameters.first().filter(|&&first| domains.core(first) == first).and_then(|&first| {
        match domains.node(first) {
            Node::Product(parts) => Some(parts.len()),
            _ => None,
        }
    });
    Arity {
        width,
        arrows: parameters.len() + if denotations == MAX_ARROWS { 0 } else { denotations },
        most: is_data.then_some(parameters.len() + results.len() - 1),
    }
}

/// Settles how a function takes its arguments. An equation of format 1 is held to its signature here, and one of
/// format 2 by the checker.
pub fn count_arguments(function: &mut Function, all: &mut [Written], domains: &Domains) -> Checked<()> {
    let own: Vec<usize> = function.equations.iter().map(|&index| index as usize).collect();
    let is_phrase = |term: Option<&Term>| term.is_some_and(|term| matches!(term.form, Form::Phrase(_)));
    let signature = domains.signatures.get(&function.name).map(|signature| (signature, arity(signature, domains)));
    let has_phrase = |index: &usize| {
        all[*index].parameters.first().is_some_and(|first| match &first.form {
            Form::Parentheses(parts) => is_phrase(parts.first()),
            _ => is_phrase(Some(first)),
        })
    };
    // A built-in book's helpers had no signatures in format 1, so an extension in that format may give them other arguments.
    let binding =
        signature.as_ref().filter(|(signature, _)| signature.format == Format::One || own.iter().any(has_phrase));
    for equation in own.iter().map(|&index| &all[index]).filter(|equation| equation.format == Format::One) {
        let Some((signature, arity)) = binding else { break };
        let (name, given) = (&function.name, equation.parameters.len());
        let first = equation.parameters.first();
        let message = match (arity.most, arity.width.zip(tuple_length(first).or(is_phrase(first).then_some(1)))) {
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
    let most = binding.and_then(|(_, arity)| arity.most);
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
    function.is_semantic = own.iter().any(|&index| is_phrase(all[index].parameters.first()));
    function.needs = own.iter().map(|&index| all[index].parameters.len()).max().unwrap_or(0);
    if let Some((signature, arity)) = signature {
        function.allows = most.map(|most| most + function.width - 1);
        (function.is_signed, function.domain) = (true, signature.domain);
        if function.is_semantic {
            function.needs = function.needs.max(arity.arrows + function.width - 1);
            (function.sorts, function.domain) = (signature.sorts.clone(), signature.for_phrases);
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
    let mut mistakes = Vec::new();
    for function in functions.iter_mut().filter(|function| function.is_semantic) {
        let mut candidates = Vec::new();
        let read = |&index: &u32| {
            if let Some(Term { form: Form::Phrase(span), .. }) = all[index as usize].parameters.first() {
                let readings = grammar.readings_on_left(files.piece(*span), &function.sorts);
                let elsewhere = || grammar.readings_of(files.piece(*span), &[]).is_ok();
                let mut readings = readings.map_err(|stuck| match elsewhere() {
                    true => mistake(
                        *span,
                        format!("this is not a phrase of the category that `{}` is for", function.title()),
                    )
                    .into(),
                    false => stuck,
                })?;
                readings.sort_by_key(|shape| grammar.sort_at_top(shape));
                readings.dedup_by_key(|shape| grammar.sort_at_top(shape));
                candidates.push((index as usize, *span, readings));
            }
            Ok(())
        };
        mistakes.extend(all_of(function.equations.iter().map(read)).err());
        let is_signed = !function.sorts.is_empty();
        candidates.sort_by_key(|(.., readings)| readings.len());
        for (index, span, mut readings) in candidates {
            if readings.len() > 1 && !is_signed {
                readings.retain(|shape| grammar.sort_at_top(shape).is_some_and(|sort| function.sorts.contains(&sort)));
            }
            let several = || {
                mistake(span, "this is a phrase of several categories")
                    .help(format!("give `{}` a signature", function.title()))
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
    all_of(mistakes.into_iter().map(Err::<(), _>)).map(|_| (chosen, mentioned))
}
