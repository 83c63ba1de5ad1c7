//! The handout's static rule, and likely mistakes.

use denote_dialect::{Assigned, MAX_WARNINGS};
use denote_kernel::{Diagnostic, Span};
use denote_syntax::{Parsed, Tree};

use crate::ast::{Exp, Expression, Op, Statement, Stmt};
use crate::lift::lift;
use crate::rules;

/// A name is used only after a `get` or an assignment in the same or an enclosing list.
pub fn static_rule(tree: &Tree, list: &[Statement]) {
    scope(tree, list, &mut Assigned::default(), &mut Assigned::default());
}

fn scope(tree: &Tree, list: &[Statement], visible: &mut Assigned, reported: &mut Assigned) {
    let mark = visible.mark();
    for statement in list {
        let (expression, lists) = parts(statement);
        each_part(expression, &mut |part| match part.kind {
            Exp::Id(name) if !visible.contains(name.id) && !reported.contains(name.id) => {
                reported.insert(name.id);
                let rule = "the handout wants a `get` or an assignment earlier in this list or an enclosing one";
                tree.lenient(name.span, format!("`{}` is not in scope: {rule}", tree.spelling(name)));
            }
            _ => {}
        });
        lists.into_iter().for_each(|list| scope(tree, list, visible, reported));
        if let Stmt::Get(name) | Stmt::Assign(name, _) = statement.kind {
            visible.insert(name.id);
        }
    }
    visible.undo(mark);
}

pub fn check(program: &Parsed<Vec<Statement>>) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    each_expression(&program.tree, &mut |part| {
        if let Some((inner, why)) = surprise(part).filter(|_| warnings.len() < MAX_WARNINGS) {
            let warning = Diagnostic::warning("grouping", "this groups differently from usual").by(&rules::GROUPING);
            let warning = warning.at(inner).label("this part is worked out first").note(why);
            warnings.push(warning.help("add parentheses to say which you mean"));
        }
    });
    warnings.extend(denote_dialect::possibly_unset(&lift(program)));
    warnings
}

/// A divisor that is 0 is often a comparison that was meant to take in the division.
pub fn with_grouping_hint(problem: Diagnostic, list: &[Statement]) -> Diagnostic {
    let mut hint = None;
    if problem.kind == "division-by-zero" {
        each_expression(list, &mut |part| hint = hint.or(surprise(part).filter(|_| Some(part.focus) == problem.span)));
    }
    problem.helps(hint.map(|(_, why)| why.to_owned()))
}

fn each_expression(list: &[Statement], visit: &mut dyn FnMut(&Expression)) {
    for (expression, lists) in list.iter().map(parts) {
        each_part(expression, visit);
        lists.into_iter().for_each(|list| each_expression(list, visit));
    }
}

/// An operand that the usual grammar would split, where that can change the value.
fn surprise(expression: &Expression) -> Option<(Span, &'static str)> {
    const TIGHT: &str = "a comparison binds tighter than arithmetic, so `n % 2 == 0` is `n % (2 == 0)`";
    let Exp::Binary(op, left, right) = &expression.kind else { return None };
    let operator = |operand: &Expression| match operand.kind {
        Exp::Binary(op, ..) => Some(op),
        _ => None,
    };
    match (op, operator(left), operator(right)) {
        (Op::And | Op::Or, ..) => None,
        _ if matches!(left.kind, Exp::Not(_)) => {
            Some((left.span, "`not` takes one value, so `not a == b` is `(not a) == b`"))
        }
        (_, Some(Op::Compare(_)), _) => Some((left.span, TIGHT)),
        (_, _, Some(Op::Compare(_))) => Some((right.span, TIGHT)),
        (Op::Subtract, _, Some(Op::Add | Op::Subtract)) => {
            Some((right.span, "`+` and `-` group to the right, so `a - b - c` is `a - (b - c)`"))
        }
        (Op::Multiply, _, Some(Op::Divide | Op::Remainder))
        | (Op::Divide | Op::Remainder, _, Some(Op::Multiply | Op::Divide | Op::Remainder)) => {
            Some((right.span, "`*`, `/` and `%` group to the right, so `a * b / c` is `a * (b / c)`"))
        }
        _ => None,
    }
}

fn parts(statement: &Statement) -> (Option<&Expression>, [&[Statement]; 2]) {
    match &statement.kind {
        Stmt::PrintString(_) | Stmt::Get(_) => (None, [&[], &[]]),
        Stmt::Print(expr) | Stmt::Assign(_, expr) => (Some(expr), [&[], &[]]),
        Stmt::If(expr, yes, no) => (Some(expr), [yes, no]),
        Stmt::While(expr, body) => (Some(expr), [body, &[]]),
    }
}

fn each_part(expression: Option<&Expression>, visit: &mut dyn FnMut(&Expression)) {
    let Some(expression) = expression else { return };
    visit(expression);
    match &expression.kind {
        Exp::Parentheses(inner) | Exp::Not(inner) | Exp::Negate(inner) => each_part(Some(inner), visit),
        Exp::Binary(_, left, right) => {
            each_part(Some(left), visit);
            each_part(Some(right), visit);
        }
        Exp::Id(_) | Exp::Int(_) => {}
    }
}
