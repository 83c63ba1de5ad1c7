//! The handout's densem, exprsem, the four functions for an expression's tails, and getInt, in the handout's order.
//!
//! Each equation is quoted from `books/getprint.den`, above its code. The handout gives the first in words,
//! and `no-meaning` is ours: it is a `Fault`, which `?` passes on.
//! A state (θ, i, p) is a `Machine`.

use denote_kernel::{
    Arithmetic, Block, Builder, Command, Diagnostic, Expr, Halt, Int, Machine, Phrase, Place, Relation, Severity, Site,
    Span, command,
};

use crate::ast::{Exp, Expression, Op, Statement, Stmt};
use crate::rules::{self, FLOOR_DIVISION, STRICT_CONNECTIVES};

// getprint.program
//   meaning(⟦stmt_list⟧, i) = densem(stmt_list, ({}, i, ε))
pub fn program(b: &Builder, list: &[Statement]) -> Block {
    let whole = Phrase::extent(list).unwrap_or_default();
    let body = stmt_list(b, list, whole);
    b.announce(rules::PROGRAM.over(whole), body)
}

/// densem, for a list inside the phrase at `within`.
fn stmt_list(b: &Builder, list: &[Statement], within: Span) -> Block {
    match list {
        // getprint.empty
        //   densem(⟦ε⟧, (θ, i, p)) = (θ, i, p)
        [] => b.announce(rules::EMPTY.over(Span::new(within.end, within.end)), Block::identity()),

        // getprint.sequence
        //   densem(⟦stmt; stmt_list⟧, (θ, i, p)) = densem(stmt_list, densem(stmt, (θ, i, p)))
        _ => b.sequence(&rules::SEQUENCE, list, densem),
    }
}

fn densem(b: &Builder, phrase: &Statement) -> Command {
    match &phrase.kind {
        // getprint.print-string
        //   densem(⟦print STRING⟧, (θ, i, p)) = (θ, i, append(p, STRING))
        Stmt::PrintString(string) => {
            let string = string.clone();
            b.statement(rules::PRINT_STRING.at(phrase), command(move |state| state.context.output.write(&string)))
        }

        // getprint.print
        //   densem(⟦print expr⟧, (θ, i, p)) = (θ, i, append(p, seq(out)))
        //     where out = exprsem(expr, θ)
        Stmt::Print(expr) => {
            let (site, expr) = (rules::PRINT.at(phrase), exprsem(b, expr).code());
            b.statement(
                site,
                command(move |state| {
                    let out = expr.value(state)?;
                    state.context.write_integer(out, "", &site)
                }),
            )
        }

        // getprint.get
        //   densem(⟦get ID⟧, (θ, i, p)) = (θ′, i′, p)
        //     where (x, i′) = getInt(clean(i))
        //           θ′(n) = if n = ID then x else θ(n)
        &Stmt::Get(id) => {
            let site = rules::GET.at(phrase);
            b.statement(
                site,
                command(move |state| {
                    let x = get_int(state, &site)?;
                    state.bind(id, x);
                    Ok(())
                }),
            )
        }

        // getprint.assign
        //   densem(⟦ID = expr⟧, (θ, i, p)) = if exprsem(expr, θ) = no-meaning then no-meaning else (θ′, i, p)
        //     where θ′(n) = if n = ID then exprsem(expr, θ) else θ(n)
        Stmt::Assign(id, expr) => b.assignment(rules::ASSIGN.at(phrase), *id, exprsem(b, expr)),

        // getprint.if
        //   densem(⟦if expr then stmt_list₀ else stmt_list₁ end⟧, (θ, i, p)) =
        //     if exprsem(expr, θ) ≠ 0
        //     then densem(stmt_list₀, (θ, i, p))
        //     else densem(stmt_list₁, (θ, i, p))
        Stmt::If(expr, list0, list1) => b.choice(
            rules::IF.at(phrase),
            exprsem(b, expr),
            stmt_list(b, list0, phrase.span),
            stmt_list(b, list1, phrase.span),
        ),

        // getprint.while
        //   densem(⟦while expr do stmt_list end⟧, (θ, i, p)) =
        //     if exprsem(expr, θ) = 0
        //     then (θ, i, p)
        //     else densem(⟦while expr do stmt_list end⟧, densem(stmt_list, (θ, i, p)))
        Stmt::While(expr, list) => {
            b.least_fixed_point(rules::WHILE.at(phrase), exprsem(b, expr), stmt_list(b, list, phrase.span))
        }
    }
}

fn exprsem(b: &Builder, phrase: &Expression) -> Expr {
    let (rule, denotation) = match &phrase.kind {
        // getprint.tails
        //   exprsem(⟦n_expr b_expr⟧, θ) =
        //     if b_expr = ε then exprsem(n_expr, θ) else bexprsem(b_expr, exprsem(n_expr, θ), θ)
        //   exprsem(⟦term t_expr⟧, θ) =
        //     if t_expr = ε then exprsem(term, θ) else texprsem(t_expr, exprsem(term, θ), θ)
        //   exprsem(⟦factor f_expr⟧, θ) =
        //     if f_expr = ε then exprsem(factor, θ) else fexprsem(f_expr, exprsem(factor, θ), θ)
        //   exprsem(⟦value v_expr⟧, θ) =
        //     if v_expr = ε then exprsem(value, θ) else vexprsem(v_expr, exprsem(value, θ), θ)
        Exp::Binary(op, left, right) => return tail(b, phrase, *op, exprsem(b, left), exprsem(b, right)),

        // getprint.parentheses
        //   exprsem(⟦(expr)⟧, θ) = exprsem(expr, θ)
        Exp::Parentheses(expr) => (&rules::PARENTHESES, exprsem(b, expr)),

        // getprint.not
        //   exprsem(⟦not value⟧, θ) = if exprsem(value, θ) = 0 then 1 else 0
        Exp::Not(value) => {
            (&rules::NOT, Expr::comparison(Relation::Equal, exprsem(b, value), Expr::constant(&Int::ZERO)))
        }

        // getprint.negate
        //   exprsem(⟦- value⟧, θ) = −exprsem(value, θ)
        Exp::Negate(value) => (&rules::NEGATE, Expr::negation(exprsem(b, value), rules::NEGATE.at(phrase))),

        // getprint.variable
        //   exprsem(⟦ID⟧, θ) = if θ(ID) = ? then no-meaning else θ(ID)
        Exp::Id(id) => (&rules::VARIABLE, Expr::variable(Place::Global(id.id), rules::VARIABLE.at(phrase))),

        // getprint.integer
        //   exprsem(⟦INT⟧, θ) = INT
        Exp::Int(int) => (&rules::INTEGER, Expr::constant(int)),
    };
    b.expression(rule.at(phrase), denotation)
}

/// bexprsem, texprsem, fexprsem and vexprsem: the left operand `v`, then an operator and its `right`.
fn tail(b: &Builder, phrase: &Expression, op: Op, v: Expr, right: Expr) -> Expr {
    let (strict, floor) = (b.settings.reads(STRICT_CONNECTIVES), b.settings.reads(FLOOR_DIVISION));
    let (rule, operation) = match op {
        // getprint.and
        //   bexprsem(⟦and n_expr⟧, v, θ) = if v ≠ 0 and exprsem(n_expr, θ) ≠ 0 then 1 else 0
        Op::And => {
            let (v, right) = (v.code(), right.code());
            let and = Expr::truth(move |s| {
                Ok(if strict { v.holds(s)? & right.holds(s)? } else { v.holds(s)? && right.holds(s)? })
            });
            return b.expression(rules::AND.at(phrase), and);
        }
        // getprint.or
        //   bexprsem(⟦or n_expr⟧, v, θ) = if v ≠ 0 or exprsem(n_expr, θ) ≠ 0 then 1 else 0
        Op::Or => {
            let (v, right) = (v.code(), right.code());
            let or = Expr::truth(move |s| {
                Ok(if strict { v.holds(s)? | right.holds(s)? } else { v.holds(s)? || right.holds(s)? })
            });
            return b.expression(rules::OR.at(phrase), or);
        }
        // getprint.add
        //   texprsem(⟦+ n_expr⟧, v, θ) = v + exprsem(n_expr, θ)
        Op::Add => (&rules::ADD, Arithmetic::Add),
        // getprint.subtract
        //   texprsem(⟦- n_expr⟧, v, θ) = v − exprsem(n_expr, θ)
        Op::Subtract => (&rules::SUBTRACT, Arithmetic::Subtract),
        // getprint.multiply
        //   fexprsem(⟦* term⟧, v, θ) = v × exprsem(term, θ)
        Op::Multiply => (&rules::MULTIPLY, Arithmetic::Multiply),
        // getprint.divide
        //   fexprsem(⟦/ term⟧, v, θ) = v / exprsem(term, θ)
        Op::Divide => (&rules::DIVIDE, if floor { Arithmetic::FloorDivide } else { Arithmetic::Divide }),
        // getprint.remainder
        //   fexprsem(⟦% term⟧, v, θ) = v mod exprsem(term, θ)
        Op::Remainder => (&rules::REMAINDER, if floor { Arithmetic::FloorRemainder } else { Arithmetic::Remainder }),
        Op::Compare(relation) => {
            let rule = match relation {
                // getprint.greater
                //   vexprsem(⟦> value⟧, v, θ) = if v > exprsem(value, θ) then 1 else 0
                Relation::Greater => &rules::GREATER,
                // getprint.greater-or-equal
                //   vexprsem(⟦>= value⟧, v, θ) = if v ≥ exprsem(value, θ) then 1 else 0
                Relation::GreaterOrEqual => &rules::GREATER_OR_EQUAL,
                // getprint.less
                //   vexprsem(⟦< value⟧, v, θ) = if v < exprsem(value, θ) then 1 else 0
                Relation::Less => &rules::LESS,
                // getprint.less-or-equal
                //   vexprsem(⟦<= value⟧, v, θ) = if v ≤ exprsem(value, θ) then 1 else 0
                Relation::LessOrEqual => &rules::LESS_OR_EQUAL,
                // getprint.equal
                //   vexprsem(⟦== value⟧, v, θ) = if v = exprsem(value, θ) then 1 else 0
                Relation::Equal => &rules::EQUAL,
                // getprint.not-equal
                //   vexprsem(⟦!= value⟧, v, θ) = if v ≠ exprsem(value, θ) then 1 else 0
                Relation::NotEqual => &rules::NOT_EQUAL,
            };
            return b.expression(rule.at(phrase), Expr::comparison(relation, v, right));
        }
    };
    b.expression(rule.at(phrase), Expr::arithmetic(operation, v, right, rule.at(phrase)))
}

// getprint.get-int
//   getInt(i) = (int(x), i′) where (x, i′) = getIntSeq(ε, i)
//   getIntSeq(i₁, i₂) =
//     if i₂ ≠ ε and digit(head(i₂))
//     then getIntSeq(append(i₁, head(i₂)), tail(i₂))
//     else (i₁, i₂)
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
