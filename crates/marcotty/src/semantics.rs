//! The book's semantic functions M, S, C and E, in the book's order.
//!
//! Each equation is quoted from `books/marcotty.den`, above its code. That for `:=` is our reading.
//! A configuration ⟨store, file₁, file₂⟩ is a `Machine`. ⊤ is a `Fault`, which `?` passes on.

use denote_kernel::{Arithmetic, Block, Builder, Command, Expr, Fault, Phrase, Place, Relation, Stop, command};

use crate::ast::{Comp, Comparison, Exp, Expression, Opr, Statement, Stmt};
use crate::rules;

// marcotty.program
//   M⟦P⟧file₁ = (S⟦P⟧⟨λV.⊥, file₁, nil⟩)↓3
pub fn program(b: &Builder, p: &[Statement]) -> Block {
    let body = sequence(b, p);
    b.announce(rules::PROGRAM.over(Phrase::extent(p).unwrap_or_default()), body)
}

// marcotty.sequence
//   S⟦S₁; S₂⟧conf = S⟦S₂⟧(S⟦S₁⟧conf)
fn sequence(b: &Builder, statements: &[Statement]) -> Block {
    b.sequence(&rules::SEQUENCE, statements, statement)
}

/// S : Stmt → Cf → Cf
fn statement(b: &Builder, phrase: &Statement) -> Command {
    match &phrase.kind {
        Stmt::Sequence(statements) => {
            let all = sequence(b, statements);
            command(move |conf| all.apply(conf))
        }

        // marcotty.assign
        //   S⟦V := E⟧conf = if E⟦E⟧store = ⊤ then ⊤
        //     else ⟨store[E⟦E⟧store / V], file₁, file₂⟩
        //     where store = conf↓1, file₁ = conf↓2, file₂ = conf↓3
        // As the book prints it, the equation stores ⊤. Every use of it then gives ⊤, as a use of ⊥ does.
        Stmt::Assign(v, e) if b.settings.reads(rules::LITERAL_ASSIGNMENT) => {
            let (v, e) = (*v, expression(b, e).code());
            let assign = command(move |conf| {
                match e.value(conf) {
                    Ok(value) => conf.bind(v, value),
                    Err(halt) if matches!(*halt.0, Stop::Error(_)) => conf.store.allocate(v.index()),
                    Err(limit) => return Err(limit),
                }
                Ok(())
            });
            b.statement(rules::ASSIGN.at(phrase), assign)
        }
        Stmt::Assign(v, e) => b.assignment(rules::ASSIGN.at(phrase), *v, expression(b, e)),

        // marcotty.while
        //   S⟦while C loop S end loop⟧conf =
        //     if C⟦C⟧(conf↓1) then S⟦while C loop S end loop⟧(S⟦S⟧conf) else conf
        Stmt::While(c, s) => b.least_fixed_point(rules::WHILE.at(phrase), comparison(b, c), sequence(b, s)),

        // marcotty.if
        //   S⟦if C then S end if⟧conf = if C⟦C⟧(conf↓1) then S⟦S⟧conf else conf
        Stmt::If(c, s) => b.choice(rules::IF.at(phrase), comparison(b, c), sequence(b, s), Block::identity()),

        // marcotty.if-else
        //   S⟦if C then S₁ else S₂ end if⟧conf =
        //     if C⟦C⟧(conf↓1) then S⟦S₁⟧conf else S⟦S₂⟧conf
        Stmt::IfElse(c, s1, s2) => {
            b.choice(rules::IF_ELSE.at(phrase), comparison(b, c), sequence(b, s1), sequence(b, s2))
        }

        // marcotty.input
        //   S⟦input V⟧conf = if file₁ = nil then ⊤
        //     else ⟨store[hd(file₁) / V], tl(file₁), file₂⟩
        //     where store = conf↓1, file₁ = conf↓2, file₂ = conf↓3
        &Stmt::Input(v) => {
            let site = rules::INPUT.at(phrase);
            let top = move || Fault::new("input-exhausted", site, "the input has no number left");
            b.statement(
                site,
                command(move |conf| {
                    let head = conf.read_integer()?.ok_or_else(top)?;
                    conf.bind(v, head);
                    Ok(())
                }),
            )
        }

        // marcotty.output
        //   S⟦output V⟧conf = if store⟦V⟧ = ⊥ then ⊤
        //     else ⟨store, file₁, append(file₂, list(store⟦V⟧))⟩
        //     where store = conf↓1, file₁ = conf↓2, file₂ = conf↓3
        &Stmt::Output(v) => {
            let site = rules::OUTPUT.at(phrase);
            b.statement(
                site,
                command(move |conf| {
                    let value = conf.value_of(v, &site)?;
                    conf.context.write_integer(value, "\n", &site)
                }),
            )
        }
    }
}

/// C : Comp → S → T
fn comparison(b: &Builder, phrase: &Comparison) -> Expr {
    let Comp(relation, e1, e2) = &phrase.kind;
    let rule = match relation {
        // marcotty.less
        //   C⟦E₁ < E₂⟧store = if E⟦E₁⟧store < E⟦E₂⟧store then true else false
        Relation::Less => &rules::LESS,
        // marcotty.less-or-equal
        //   C⟦E₁ ≤ E₂⟧store = if E⟦E₁⟧store ≤ E⟦E₂⟧store then true else false
        Relation::LessOrEqual => &rules::LESS_OR_EQUAL,
        // marcotty.equal
        //   C⟦E₁ = E₂⟧store = if E⟦E₁⟧store = E⟦E₂⟧store then true else false
        Relation::Equal => &rules::EQUAL,
        // marcotty.not-equal
        //   C⟦E₁ ≠ E₂⟧store = if E⟦E₁⟧store ≠ E⟦E₂⟧store then true else false
        Relation::NotEqual => &rules::NOT_EQUAL,
        // marcotty.greater
        //   C⟦E₁ > E₂⟧store = if E⟦E₁⟧store > E⟦E₂⟧store then true else false
        Relation::Greater => &rules::GREATER,
        // marcotty.greater-or-equal
        //   C⟦E₁ ≥ E₂⟧store = if E⟦E₁⟧store ≥ E⟦E₂⟧store then true else false
        Relation::GreaterOrEqual => &rules::GREATER_OR_EQUAL,
    };
    b.expression(rule.at(phrase), Expr::comparison(*relation, expression(b, e1), expression(b, e2)))
}

/// E : Exp → S → N
fn expression(b: &Builder, phrase: &Expression) -> Expr {
    match &phrase.kind {
        Exp::Operation(opr, e1, e2) => {
            let (site, operation) = match opr {
                // marcotty.add
                //   E⟦E₁ + E₂⟧store = E⟦E₁⟧store + E⟦E₂⟧store
                Opr::Plus => (rules::ADD.at(phrase), Arithmetic::Add),
                // marcotty.subtract
                //   E⟦E₁ - E₂⟧store = E⟦E₁⟧store − E⟦E₂⟧store
                Opr::Minus => (rules::SUBTRACT.at(phrase), Arithmetic::Subtract),
                // marcotty.multiply
                //   E⟦E₁ * E₂⟧store = E⟦E₁⟧store × E⟦E₂⟧store
                Opr::Times => (rules::MULTIPLY.at(phrase), Arithmetic::Multiply),
            };
            b.expression(site, Expr::arithmetic(operation, expression(b, e1), expression(b, e2), site))
        }

        // marcotty.integer
        //   E⟦I⟧store = N⟦I⟧
        Exp::Integer(i) => b.expression(rules::INTEGER.at(phrase), Expr::constant(i)),

        // marcotty.variable
        //   E⟦V⟧store = if store⟦V⟧ = ⊥ then ⊤ else store⟦V⟧
        Exp::Variable(v) => {
            let site = rules::VARIABLE.at(phrase);
            b.expression(site, Expr::variable(Place::Global(v.id), site))
        }

        // Parentheses are concrete syntax only.
        Exp::Parentheses(e) => expression(b, e),
    }
}
