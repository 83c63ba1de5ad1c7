//! What an observer is told, and that watching changes nothing.

use denote_kernel::Arithmetic::{Divide, Subtract};
use denote_kernel::Relation::Greater;
use denote_kernel::{
    Applied, Block, Builder, Command, Effect, Expr, Flow, Inspect, Int, Kind, Observer, Outcome, Phrase, Point, Rule,
    Settings, Site, Span, Value, command,
};

use crate::{NUMBER, STATEMENT, X, Y, constant, kind, loop_site, run, variable};

static SEQUENCE: Rule = Rule::new("sequence", Kind::Sequence, "");
static TEST: Rule = Rule { branches: &["true", "false"], ..Rule::new("test", Kind::Truth, "") };

#[derive(Default)]
struct Log {
    lines: Vec<String>,
    expressions: bool,
    stop_after: Option<usize>,
    last_state: String,
}

impl Observer for Log {
    fn wants(&self, site: &Site) -> bool {
        self.expressions == site.rule.is_expression()
    }

    fn leave(&mut self, point: &Point, applied: Applied, state: &dyn Inspect) -> Flow {
        let effects = applied.effects.iter().map(|effect| match effect {
            Effect::Assigned(name, value) => format!(" {name}={value}"),
            Effect::Wrote(n) => format!(" !{n}"),
            Effect::Other(words) => words.clone(),
        });
        let (clause, failed) = (applied.clause.unwrap_or("ok"), if applied.failed { " failed" } else { "" });
        self.lines.push(format!(
            "{}/{} {} {clause}{failed}{}",
            point.depth,
            point.then.len(),
            point.site.rule.id,
            effects.collect::<String>()
        ));
        self.last_state = format!("{} {:?}", state.state().notation, state.variables().unwrap());
        if self.stop_after == Some(self.lines.len()) { Flow::Stop } else { Flow::Continue }
    }

    fn evaluating(&mut self, site: &Site) {
        self.lines.push(format!("{}?", site.rule.id));
    }

    fn evaluated(&mut self, _: &Site, clause: Option<&'static str>, value: Option<Value>) {
        self.lines.push(format!(
            "{} {}",
            clause.unwrap_or("ok"),
            value.map_or("none".to_owned(), |value| value.to_string())
        ));
    }
}

fn sequence(b: &mut Builder, parts: &[fn(&mut Builder) -> Command]) -> Block {
    let phrases: Vec<_> = parts.iter().map(|&kind| Phrase { kind, span: X.span, focus: X.span }).collect();
    b.sequence(&SEQUENCE, &phrases, |b, phrase| (phrase.kind)(b))
}

fn positive(b: &Builder) -> Expr {
    b.expression(TEST.over(X.span), Expr::comparison(Greater, variable(X), constant(0)))
}

/// `x := 1; while x > 0 do (write x; x := x - 1); if x > 0 then skip else y := 1 / x`
fn program(b: &mut Builder) -> Command {
    fn site() -> Site {
        STATEMENT.over(X.span)
    }
    fn body(b: &mut Builder) -> Block {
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
    fn dividing(b: &mut Builder) -> Command {
        let at = NUMBER.over(X.span);
        b.assignment(site(), Y, b.expression(at, Expr::arithmetic(Divide, constant(1), variable(X), at)))
    }
    let block = sequence(
        b,
        &[
            |b| b.assignment(site(), X, constant(1)),
            |b| b.least_fixed_point(loop_site(), positive(b), body),
            |b| b.choice(site(), positive(b), |b| (Block::identity(), sequence(b, &[dividing]))),
        ],
    );
    command(move |machine| block.apply(machine))
}

#[test]
fn statements_are_reported_flat_with_their_depth_clause_and_effects() {
    let mut log = Log::default();
    let (watched, plain) =
        (run(&Settings::default(), "5", Some(&mut log), program), run(&Settings::default(), "5", None, program));
    assert_eq!((kind(&watched), watched.steps, watched.output.as_str()), ("division-by-zero", 1, "1\n"));
    assert_eq!(format!("{watched:?}"), format!("{plain:?}"));
    let expected = [
        "0/0 sequence ok",
        "1/1 statement ok x=1",
        "1/1 loop true",
        "2/2 sequence ok",
        "3/3 statement ok !1",
        "3/2 statement ok x=0",
        "1/1 loop false",
        "1/0 statement false",
        "2/0 statement error failed",
    ];
    assert_eq!(log.lines, expected);
    assert_eq!(log.last_state, r#"⟨{x ↦ 0}, ⟨5⟩, ⟨1⟩⟩ [("x", Some("0")), ("y", None)]"#);
}

#[test]
fn expressions_are_reported_with_their_branch_and_value() {
    let mut log = Log { expressions: true, ..Log::default() };
    run(&Settings::default(), "", Some(&mut log), program);
    assert_eq!(
        log.lines.join(", "),
        "test?, true true, number?, ok 0, test?, false false, test?, false false, number?, division-by-zero none"
    );
    assert_eq!(Value::Truth(true).as_number(), Value::Int(Int::from(1)));
}

#[test]
fn an_observer_can_cut_the_run_and_set_a_variable() {
    let mut log = Log { stop_after: Some(3), ..Log::default() };
    let ending = run(&Settings::default(), "", Some(&mut log), program);
    assert_eq!((ending.outcome, ending.steps, ending.wrote, log.lines.len()), (Outcome::Limit, 0, false, 3));
    let set = run(&Settings::default(), "", None, |_| {
        command(|machine| {
            assert!(machine.assign("y", Int::from(4)).is_ok() && machine.assign("z", Int::ZERO).is_err());
            assert_eq!((machine.defined_names().collect::<Vec<_>>(), machine.written()), (vec!["y"], "ε".to_owned()));
            machine.context.output.write("1\n2\n").map(|()| assert_eq!(machine.written(), "⟨1, 2⟩"))
        })
    });
    assert_eq!((set.store[1].1.as_deref(), Span::new(1, 2).to(Span::new(3, 4))), (Some("4"), Span::new(1, 4)));
}
