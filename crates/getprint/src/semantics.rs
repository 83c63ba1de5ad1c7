//! The handout's densem and exprsem: one arm an equation, in the handout's order.
//!
//! A state (θ, i, p) is a `Machine`.

use denote_kernel::{
    Arithmetic, Block, Builder, Command, Diagnostic, Effect, Expr, Halt, Int, Machine, Phrase, Place, Relation, Severity,
    Site, Span, command, notation,
};

use crate::ast::{Exp, Expression, Op, Statement, Stmt};
use crate::rules::{self, FLOOR_DIVISION, STRICT_CONNECTIVES};

// getprint.program
pub fn program(b: &mut Builder, list: &[Statement]) -> Block {
    let whole = Phrase::extent(list).unwrap_or_default();
    let body = b.nested(None, |b| stmt_list(b, list, whole));
    b.announce(rules::PROGRAM.over(whole), body)
}

/// densem, for a list inside the phrase at `within`.
fn stmt_list(b: &mut Builder, list: &[Statement], within: Span) -> Block {
    match list {
        // getprint.empty
        [] => b.announce(rules::EMPTY.over(Span::new(within.end, within.end)), Block::identity()),

        // getprint.sequence
        _ => b.sequence(&rules::SEQUENCE, list, densem),
    }
}

fn densem(b: &mut Builder, phrase: &Statement) -> Command {
    match &phrase.kind {
        // getprint.print-string
        Stmt::PrintString(string) => {
            let string = string.clone();
            b.statement(rules::PRINT_STRING.at(phrase), command(move |state| {
                state.context.note(|| Effect::Other(format!("prints {}", notation::quoted(&notation::clip(&string, 60)))));
                state.context.output.write(&string)
            }))
        }

        // getprint.print
        Stmt::Print(expr) => {
            let (site, expr) = (rules::PRINT.at(phrase), exprsem(b, expr).code());
            b.statement(site, command(move |state| {
                let out = expr.value(state)?;
                state.context.write_integer(out, "", &site)
            }))
        }

        // getprint.get
        &Stmt::Get(id) => {
            let site = rules::GET.at(phrase);
            b.statement(site, command(move |state| {
                let x = get_int(state, &site)?;
                state.bind(id, x);
                Ok(())
            }))
        }

        // getprint.assign
        Stmt::Assign(id, expr) => b.assignment(rules::ASSIGN.at(phrase), *id, exprsem(b, expr)),

        // getprint.if
        Stmt::If(expr, list0, list1) => b.choice(rules::IF.at(phrase), exprsem(b, expr), |b| {
            (stmt_list(b, list0, phrase.span), stmt_list(b, list1, phrase.span))
        }),

        // getprint.while
        Stmt::While(expr, list) => {
            b.least_fixed_point(rules::WHILE.at(phrase), exprsem(b, expr), |b| stmt_list(b, list, phrase.span))
        }
    }
}

fn exprsem(b: &Builder, phrase: &Expression) -> Expr {
    let (rule, denotation) = match &phrase.kind {
        // getprint.grouping
        Exp::Binary(op, left, right) => return tail(b, phrase, *op, exprsem(b, left), exprsem(b, right)),

        // getprint.parentheses
        Exp::Parentheses(expr) => (&rules::PARENTHESES, exprsem(b, expr)),

        // getprint.not
        Exp::Not(value) => (&rules::NOT, Expr::comparison(Relation::Equal, exprsem(b, value), Expr::constant(&Int::ZERO))),

        // getprint.negate
        Exp::Negate(value) => (&rules::NEGATE, Expr::negation(exprsem(b, value), rules::NEGATE.at(phrase))),

        // getprint.variable
        Exp::Id(id) => (&rules::VARIABLE, Expr::variable(Place::Global(id.id), rules::VARIABLE.at(phrase))),

        // getprint.integer
        Exp::Int(int) => (&rules::INTEGER, Expr::constant(int)),
    };
    b.expression(rule.at(phrase), denotation)
}

/// bexprsem, texprsem, fexprsem and vexprsem: the left operand `v`, then an operator and its `right`.
fn tail(b: &Builder, phrase: &Expression, op: Op, v: Expr, right: Expr) -> Expr {
    let (strict, floor) = (b.settings.reads(STRICT_CONNECTIVES), b.settings.reads(FLOOR_DIVISION));
    let (rule, operation) = match op {
        // getprint.and
        Op::And => {
            let (v, right) = (v.code(), right.code());
            let and = Expr::truth(move |s| Ok(if strict { v.holds(s)? & right.holds(s)? } else { v.holds(s)? && right.holds(s)? }));
            return b.expression(rules::AND.at(phrase), and);
        }
        // getprint.or
        Op::Or => {
            let (v, right) = (v.code(), right.code());
            let or = Expr::truth(move |s| Ok(if strict { v.holds(s)? | right.holds(s)? } else { v.holds(s)? || right.holds(s)? }));
            return b.expression(rules::OR.at(phrase), or);
        }
        // getprint.add
        Op::Add => (&rules::ADD, Arithmetic::Add),
        // getprint.subtract
        Op::Subtract => (&rules::SUBTRACT, Arithmetic::Subtract),
        // getprint.multiply
        Op::Multiply => (&rules::MULTIPLY, Arithmetic::Multiply),
        // getprint.divide
        Op::Divide => (&rules::DIVIDE, if floor { Arithmetic::FloorDivide } else { Arithmetic::Divide }),
        // getprint.remainder
        Op::Remainder => (&rules::REMAINDER, if floor { Arithmetic::FloorRemainder } else { Arithmetic::Remainder }),
        Op::Compare(relation) => {
            let rule = match relation {
                // getprint.greater
                Relation::Greater => &rules::GREATER,
                // getprint.greater-or-equal
                Relation::GreaterOrEqual => &rules::GREATER_OR_EQUAL,
                // getprint.less
                Relation::Less => &rules::LESS,
                // getprint.less-or-equal
                Relation::LessOrEqual => &rules::LESS_OR_EQUAL,
                // getprint.equal
                Relation::Equal => &rules::EQUAL,
                // getprint.not-equal
                Relation::NotEqual => &rules::NOT_EQUAL,
            };
            return b.expression(rule.at(phrase), Expr::comparison(relation, v, right));
        }
    };
    b.expression(rule.at(phrase), Expr::arithmetic(operation, v, right, rule.at(phrase)))
}

// getprint.get-int
fn get_int(state: &mut Machine, site: &Site) -> Result<Int, Halt> {
    let context = &mut state.context;
    let skipped_sign = context.input.skip_to_digit(&mut context.output)?;
    let Some(x) = context.input.take_digits(&mut context.output)? else {
        context.clause("end-of-input");
        return Ok(Int::ZERO);
    };
    if skipped_sign && context.remarks.is_empty() {
        let remark = Diagnostic::warning("skipped-sign", format!("`get` skipped a minus sign, and read {}", x.brief()));
        context.remarks.push(Diagnostic { severity: Severity::Note, ..remark.at(site.span).by(&rules::GET_INT) });
    }
    Ok(x)
}
