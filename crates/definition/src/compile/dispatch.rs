//! Chooses the equations for each kind of phrase, and finds those that are missing or can never apply.

use denote_books::Catalogue;
use denote_kernel::Diagnostic;

use super::code::{Code, Equation, Op, Operator, Pattern};
use crate::files::Files;
use crate::grammar::Grammar;
use crate::{Checked, mistake};

/// Each function may lack an equation for each production.
const MAX_MISSING: usize = 100;

/// Whether every argument that fits `narrow` fits `wide`.
fn covers(wide: &Pattern, narrow: &Pattern, grammar: &Grammar) -> bool {
    let kinds = |category: &usize| &grammar.categories[*category].kinds;
    let all = |wide: &[Pattern], narrow: &[Pattern]| {
        wide.len() == narrow.len() && wide.iter().zip(narrow).all(|(wide, narrow)| covers(wide, narrow, grammar))
    };
    match (wide, narrow) {
        (_, Pattern::Error) => *wide == Pattern::Error,
        (Pattern::Any | Pattern::Bind(_), _) => true,
        (Pattern::Metavariable(_, wide), Pattern::Metavariable(_, narrow)) => kinds(narrow).is_subset(kinds(wide)),
        (Pattern::Metavariable(_, wide), Pattern::Phrase(kind, _)) => kinds(wide)[*kind],
        (Pattern::Phrase(a, wide), Pattern::Phrase(b, narrow)) => a == b && all(wide, narrow),
        (Pattern::Tuple(wide, _), Pattern::Tuple(narrow, _)) => all(wide, narrow),
        (Pattern::Summand(a, wide), Pattern::Summand(b, narrow)) => a == b && covers(wide, narrow, grammar),
        _ => wide == narrow,
    }
}

impl Equation {
    fn covers(&self, other: &Equation, grammar: &Grammar) -> bool {
        let of_other = other.parameters.iter().chain(std::iter::repeat(&Pattern::Any));
        self.parameters.iter().zip(of_other).all(|(wide, narrow)| covers(wide, narrow, grammar))
    }

    fn excludes(&self, other: &Equation) -> bool {
        let displaces =
            |a: &Equation, b: &Equation| a.only_with.as_ref().is_some_and(|reading| b.not_with.contains(reading));
        displaces(self, other) || displaces(other, self)
    }
}

impl Code {
    /// Equations are tried in their order, but one that is a special case of another comes before it.
    pub(super) fn order_equations(&mut self, grammar: &Grammar, catalogue: &Catalogue, files: &Files) -> Checked<()> {
        for function in &mut self.functions {
            let mut ordered: Vec<u32> = Vec::new();
            for &index in &function.equations {
                let equation = &self.equations[index as usize];
                let is_wider = |other: &u32| {
                    let other = &self.equations[*other as usize];
                    other.covers(equation, grammar) && !other.excludes(equation)
                };
                let mut wider = ordered.iter().copied().filter(is_wider).map(|other| &self.equations[other as usize]);
                if let Some(twin) = wider.find(|other| equation.covers(other, grammar)) {
                    let label = &catalogue.rules[twin.rule].label;
                    let twice =
                        mistake(equation.span, format!("`{label}` is already an equation for the same arguments"));
                    let help = match (files.is_own(twin.span), files.is_own(equation.span)) {
                        (false, true) => format!("to replace it, give this one the label `{label}`"),
                        _ => "take one out, or change its left side".to_owned(),
                    };
                    return Err(twice.also(twin.span, "it stands here").help(help).into());
                }
                ordered.insert(ordered.iter().position(is_wider).unwrap_or(ordered.len()), index);
            }
            let fits = |kind: usize, index: &u32| match self.equations[*index as usize].parameters.first() {
                Some(Pattern::Phrase(own, _)) => *own == kind,
                Some(Pattern::Metavariable(_, category)) => grammar.categories[*category].kinds[kind],
                _ => true,
            };
            let kinds = if function.is_semantic { 0..grammar.kind_count() } else { 0..0 };
            function.by_kind =
                kinds.map(|kind| ordered.iter().copied().filter(|index| fits(kind, index)).collect()).collect();
            function.equations = ordered;
        }
        Ok(())
    }

    /// `tested_for_empty` are the sorts whose empty phrase some equation asks for before it goes on.
    pub(super) fn missing_equations(&self, grammar: &Grammar, tested_for_empty: &[usize]) -> Vec<Diagnostic> {
        let mut missing = Vec::new();
        for function in self.functions.iter().filter(|function| function.is_semantic) {
            for &sort in &function.sorts {
                let is_exempt = |kind: usize| {
                    tested_for_empty.contains(&sort)
                        && grammar.production(kind).is_some_and(|own| own.symbols.is_empty())
                };
                let lacks = |kind: &usize| function.by_kind[*kind].is_empty() && !is_exempt(*kind);
                let room = MAX_MISSING.saturating_sub(missing.len());
                missing.extend(grammar.categories[sort].kinds.ones().filter(lacks).take(room).map(|kind| {
                    let (name, phrase) = (function.title(), grammar.describe(kind));
                    let span = grammar.production(kind).map_or(function.span, |production| production.span);
                    let head = if function.is_nameless() { "" } else { name };
                    let help = format!(
                        "add one to `equations`, as in `label: {head}⟦{phrase}⟧ … = …`. An extension's equation replaces the one with the same label"
                    );
                    mistake(span, format!("`{name}` has no equation for `{phrase}`")).help(help)
                }));
            }
        }
        missing
    }

    /// A note for each equation that gives a phrase its meaning by a phrase that is not one of its parts.
    pub(super) fn not_compositional(&self) -> Vec<Diagnostic> {
        let note = |equation: &Equation| {
            equation.terms.clone().find_map(|id| {
                let Op::Make(Operator::Call(function), operands) = &self.term(id).op else { return None };
                let phrase = self.term(*operands.first().filter(|_| self.functions[*function as usize].is_semantic)?);
                let label = match &phrase.op {
                    Op::Slot(0) => "this is the phrase that is being defined",
                    Op::Make(Operator::Phrase(_), _) => "this is no part of the phrase that is being defined",
                    _ => return None,
                };
                let note = Diagnostic::warning("not-compositional", "this equation is not compositional").at(phrase.span).label(label);
                let help = "it runs as it stands; a compositional one uses only the meanings of the parts, with FIX for a loop";
                Some(Diagnostic { severity: denote_kernel::Severity::Note, ..note.help(help) })
            })
        };
        self.equations.iter().filter_map(note).collect()
    }
}
