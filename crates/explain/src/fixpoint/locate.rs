//! Finds the loop, its parts, and the state in which the run first reaches it.

use std::cell::RefCell;

use denote_kernel::{Applied, Flow, Inspect, Kind, Observer, Point, Site, Span, Variables};
use denote_syntax::Lines;

use super::{Refusal, Runner, Vary};

pub struct Loop {
    pub site: Site,
    pub test: Span,
    pub body: Span,
    /// The lines of all loops.
    pub lines: Vec<usize>,
    pub steps_before: u64,
    pub state: String,
    /// The names and numbers in the test, in order.
    leaves: Vec<String>,
    variables: Variables,
}

/// Is asked about every site, and stops the run at once.
#[derive(Default)]
struct Survey(RefCell<Vec<Site>>);

impl Observer for Survey {
    fn wants(&self, site: &Site) -> bool {
        self.0.borrow_mut().push(*site);
        site.rule.kind == Kind::Program
    }

    fn leave(&mut self, _: &Point, _: Applied, _: &dyn Inspect) -> Flow {
        Flow::Stop
    }
}

struct Arrival {
    site: Site,
    reached: Option<(String, Variables)>,
}

impl Observer for Arrival {
    fn wants(&self, site: &Site) -> bool {
        site.rule.kind == Kind::Loop && site.span == self.site.span
    }

    fn enter(&mut self, _: &Point, state: &mut dyn Inspect) -> Flow {
        self.reached = Some((state.state().notation, state.variables().unwrap_or_default()));
        Flow::Stop
    }

    fn leave(&mut self, _: &Point, _: Applied, _: &dyn Inspect) -> Flow {
        Flow::Stop
    }
}

impl Loop {
    pub(super) fn find(runner: &mut Runner, lines: &Lines, line: Option<usize>, steps: u64) -> Result<Loop, Refusal> {
        let mut survey = Survey::default();
        runner.run(&mut survey, 0)?;
        let mut sites = survey.0.into_inner();
        sites.sort_by_key(|site| (site.span.start, std::cmp::Reverse(site.span.end)));
        let loops = || sites.iter().filter(|site| site.rule.kind == Kind::Loop);
        let mut loop_lines: Vec<_> = loops().map(|site| lines.line(site.span.start)).collect();
        loop_lines.dedup();
        let starts_there = |site: &&Site| line.is_none_or(|line| lines.line(site.span.start) == line);
        let Some(&site) = loops().find(starts_there) else {
            let known: Vec<_> = loop_lines.iter().take(20).map(ToString::to_string).collect();
            return Err(Refusal::Usage(match line {
                Some(line) if !known.is_empty() => {
                    format!("no loop starts on line {line}; the lines with one are {}", known.join(", "))
                }
                _ => "the program has no loop".to_owned(),
            }));
        };

        let mut arrival = Arrival { site, reached: None };
        let ending = runner.run(&mut arrival, steps)?;
        let Some((state, variables)) = arrival.reached else {
            return Err(Refusal::NotReached(lines.line(site.span.start), Box::new(ending)));
        };
        let inside =
            || sites.iter().filter(|part| site.focus.end <= part.span.start && part.span.start < site.span.end);
        let test = inside().find(|part| part.rule.is_expression()).map_or(Span::default(), |part| part.span);
        let body = inside().filter(|part| !part.rule.is_expression()).map(|part| part.span);
        let leaves = inside().filter(|part| part.span.end <= test.end && part.span == part.focus);
        Ok(Loop {
            site,
            test,
            body: body.reduce(|all, part| Span::new(all.start, all.end.max(part.end))).unwrap_or_default(),
            lines: loop_lines,
            steps_before: ending.steps,
            state,
            leaves: leaves.map(|part| part.span.of(lines.text).to_owned()).collect(),
            variables,
        })
    }

    /// Small ranges for up to two variables of the test, around the point at which it changes.
    pub fn useful_ranges(&self) -> Vec<Vary> {
        let mut chosen: Vec<(&String, i64)> = Vec::new();
        for leaf in &self.leaves {
            let value =
                self.variables.iter().find(|(name, _)| name == leaf).map(|(_, value)| value.as_deref().unwrap_or("0"));
            let is_number =
                |value: &&str| value.trim_start_matches('-').starts_with(|first: char| first.is_ascii_digit());
            if let Some(value) =
                value.filter(is_number).filter(|_| chosen.len() < 2 && chosen.iter().all(|(name, _)| *name != leaf))
            {
                chosen.push((leaf, value.parse().unwrap_or(i64::MAX)));
            }
        }
        let bound = self.leaves.iter().rev().find_map(|leaf| leaf.parse::<i32>().ok()).map_or(0, i64::from);
        let range = |&(name, value): &(&String, i64)| {
            let (low, high) = match chosen.len() {
                2 => (0, 3),
                _ if value < bound => (bound - 5, bound + 1),
                _ => (bound - 1, bound + 5),
            };
            Vary { name: name.clone(), low, high }
        };
        chosen.iter().map(range).collect()
    }
}
