//! What an observer is told, and that watching changes nothing.

use denote_kernel::Arithmetic::{Divide, Subtract};
use denote_kernel::Relation::Greater;
use denote_kernel::{
    Applied, Block, Builder, Command, Effect, Expr, Flow, Int, Kind, Observer, Outcome, Phrase, Rule, Settings, Site,
    Value, command,
};

use crate::{NUMBER, STATEMENT, X, Y, constant, kind, loop_site, run, variable};

static SEQUENCE: Rule = Rule::new("sequence", Kind::Sequence, "");
static TEST: Rule = Rule { branches: &["true", "false"], ..Rule::new("test", Kind::Truth, "") };

#[derive(Default)]
struct Log {
    lines: Vec<String>,
    expressions: bool,
    stop_after: Option<usize>,
}

impl Observer for Log {
    fn wants(&self, site: &Site) -> bool {
        self.expressions == site.rule.is_expression()
    }

    fn leave(&mut self, site: &Site, applied: Applied) -> Flow {
        let effect = match applied.effect {
            Some(Effect::Assigned(value)) => format!(" ={value}"),
            Some(Effect::Wrote(n)) => format!(" !{n}"),
            None => String::new(),
        };
        let (clause, failed) = (applied.clause.unwrap_or("ok"), if applied.failed { " failed" } else { "" });
        self.lines.push(format!("{} {clause}{failed}{effect}", site.rule.id));
        if self.stop_after == Some(self.lines.len()) { Flow::Stop } else { Flow::Continue }
    }

    fn evaluated(&mut self, _: &Site, clause: Option<&'static str>, value: Option<Value>) {
        self.lines.push(format!(
            "{} {}",
            clause.unwrap_or("ok"),
            value.map_or("none".to_owned(), |value| value.to_string())
        ));
    }
}

fn sequence(b: &Builder, parts: &[fn(&Builder) -> Command]) -> Block {
    let phrases: Vec<_> = parts.iter().map(|&kind| Phrase { kind, span: X.span, focus: X.span }).collect();
    b.sequence(&SEQUENCE, &phrases, |b, phrase| (phrase.kind)(b))
}

fn positive(b: &Builder) -> Expr {
    b.expression(TEST.over(X.span), Expr::comparison(Greater, variable(X), constant(0)))
}

/// `x := 1; while x > 0 do (write x; x := x - 1); if x > 0 then skip else y := 1 / x`
fn program(b: &Builder) -> Command {
    fn site() -> Site {
        STATEMENT.over(X.span)
    }
    fn body(b: &Builder) -> Block {
        sequence(
            b,
            &[
                |b| b.statement(site(), command(|machine| machine.context.write_integer(Int::from(1), "\n", &site()))),
                |b| {
                    b.assignment(
                        site(),
                        X,
                        b.expression(NUMBER.over(X.span), Expr::arithmetic(Subtract, variable(X), constant(1), site())),
                    )
                },
            ],
        )
    }
    fn dividing(b: &Builder) -> Command {
        let at = NUMBER.over(X.span);
        b.assignment(site(), Y, b.expression(at, Expr::arithmetic(Divide, constant(1), variable(X), at)))
    }
    let block = sequence(
        b,
        &[
            |b| b.assignment(site(), X, constant(1)),
            |b| b.least_fixed_point(loop_site(), positive(b), body(b)),
            |b| b.choice(site(), positive(b), Block::identity(), sequence(b, &[dividing])),
        ],
    );
    command(move |machine| block.apply(machine))
}

#[test]
fn statements_are_reported_flat_with_their_clause_and_effect() {
    let mut log = Log::default();
    let (watched, plain) =
        (run(&Settings::default(), "5", Some(&mut log), program), run(&Settings::default(), "5", None, program));
    assert_eq!((kind(&watched), watched.steps, watched.output.as_str()), ("division-by-zero", 1, "1\n"));
    assert_eq!(format!("{watched:?}"), format!("{plain:?}"));
    let expected = [
        "sequence ok",
        "statement ok =1",
        "loop true",
        "sequence ok",
        "statement ok !1",
        "statement ok =0",
        "loop false",
        "statement false",
        "statement error failed",
    ];
    assert_eq!(log.lines, expected);
}

#[test]
fn expressions_are_reported_with_their_branch_and_value() {
    let mut log = Log { expressions: true, ..Log::default() };
    run(&Settings::default(), "", Some(&mut log), program);
    assert_eq!(log.lines.join(", "), "true true, ok 0, false false, false false, division-by-zero none");
    assert_eq!(Value::Truth(true).as_number(), Value::Int(Int::from(1)));
}

#[test]
fn an_observer_can_cut_the_run() {
    let mut log = Log { stop_after: Some(3), ..Log::default() };
    let ending = run(&Settings::default(), "", Some(&mut log), program);
    assert_eq!((ending.outcome, ending.steps, ending.wrote, log.lines.len()), (Outcome::Limit, 0, false, 3));
}
