//! Getting an interpreter to run at all, with trivial programs.

use anyhow::{Context, Result};
use denote_kernel::InputForm;

use super::complaints::Vocabulary;
use super::delivery::{Channel, Delivery, STEM};
use super::frame::{Frame, Habit, Sample, Samples};
use super::places::Places;
use super::{Answer, Interpreter};
use crate::course::{Probes, ids, program_case};
use crate::exam::Exam;
use crate::finding::{Finding, Kind};
use crate::question::Question;
use crate::running::{Ended, Response, Submission};

/// Small enough for any integer type, and unlike anything that a banner has.
const A: u32 = 27183;
const B: u32 = 14142;
/// After this many time-outs with no answer, other ways of giving it the file would only take time.
const PATIENCE: usize = 2;

/// The trivial programs, with what the book makes of them.
pub struct Probing<'p> {
    exam: &'p Exam<'p>,
    /// `one`, `two`, `tour`, the computed ones, and `reads` if there is one. A book with no course has none.
    probes: Vec<Question>,
    /// `reads`, with both numbers on one line.
    reads_a_line: Option<Question>,
}

pub enum Learnt {
    Runs(Box<Interpreter>, Vec<Finding>),
    NothingRuns(Box<Finding>),
}

/// The search for a delivery that works.
struct Search<'s> {
    probing: &'s Probing<'s>,
    submission: &'s Submission,
    one: &'s str,
    /// Each attempt that showed no answer.
    failures: Vec<Response>,
}

fn shows(output: &str, number: &str) -> bool {
    output.split(|c: char| !c.is_ascii_digit()).any(|digits| digits == number)
}

fn last_number(output: &str) -> &str {
    output.rsplit(|c: char| !c.is_ascii_digit()).find(|digits| !digits.is_empty()).unwrap_or_default()
}

impl<'p> Probing<'p> {
    pub fn new(exam: &'p Exam) -> Result<Probing<'p>> {
        let Some(probes) = &exam.course.probes else {
            return Ok(Probing { exam, probes: Vec::new(), reads_a_line: None });
        };
        let question = |program: &String, input: &str| {
            Question::new(program_case(exam.book().name, "trivial", &Probes::fill(program, A, B), input), exam.dialect)
        };
        let plain = [&probes.one, &probes.two, &probes.tour].into_iter().chain(&probes.computed);
        let reads = probes.reads.iter().map(|program| question(program, &format!("5\n{A}\n")));
        let on_one_line = probes.reads.as_ref().filter(|_| exam.book().input == InputForm::Integers);
        Ok(Probing {
            exam,
            probes: plain.map(|program| question(program, "")).chain(reads).collect::<Result<_>>()?,
            reads_a_line: on_one_line.map(|program| question(program, &format!("5 {A}"))).transpose()?,
        })
    }

    pub fn learn(&self, submission: Submission) -> Result<Learnt> {
        let Some(probes) = &self.exam.course.probes else { return self.without_probes(submission) };
        let mut search = Search { probing: self, submission: &submission, one: &probes.one, failures: Vec::new() };
        let Some((delivery, responses)) = search.find()? else {
            return Ok(nothing_runs(&self.probes[0], search.failures.first().context("nothing was tried")?));
        };
        let all: Vec<_> = (responses.iter().zip(&self.probes))
            .map(|(response, probe)| Sample { printed: &response.output, right: probe.output() })
            .collect();
        let numbers = [A, B].map(|number| number.to_string());
        let line_with = |number| all[1].right.lines().find(|line| shows(line, number)).unwrap_or(number);
        let items =
            numbers.each_ref().map(|number| if self.exam.book().keeps.output { number } else { line_with(number) });
        let reads = all.last().copied().filter(|_| probes.reads.is_some());
        let samples = Samples { one: all[0], two: all[1], items, reads, all };
        let frame = Frame::learn(&samples);

        let ignore_whitespace = self.exam.options.ignore_whitespace;
        let mut habits = Vec::from_iter(delivery.habit().map(|says| Habit("file", says)));
        habits.extend(frame.habits(&samples, delivery.channel == Channel::Typed, ignore_whitespace));
        let well: Vec<_> = responses
            .iter()
            .zip(&samples.all)
            .filter(|(_, sample)| frame.explains(**sample))
            .map(|(it, _)| it)
            .collect();
        let usual_status = match responses[0].ended {
            Ended::Exited(status) if well.len() > 1 && well.iter().all(|it| it.ended == responses[0].ended) => status,
            _ => 0,
        };
        if usual_status != 0 {
            habits.push(Habit("exit-status", format!("It exits with status {usual_status} even when all is well.")));
        }
        let reads_lines = reads.is_some_and(|reads| frame.explains(reads));
        let mut interpreter = Interpreter {
            vocabulary: Vocabulary::new(&well, frame.is_noisy()),
            usual_status,
            ..self.interpreter(submission, delivery, frame)
        };

        if interpreter.vocabulary.chatters() {
            // A program's first word, three times over, is no program, and yet has no token that is new.
            let nonsense = [probes.one.split_whitespace().next().unwrap_or_default(); 3].join(" ");
            let response = interpreter.submission.run(&interpreter.delivery.call(&nonsense, ""))?;
            interpreter.vocabulary.learn_from_nonsense(&response);
        }

        let mut findings = Vec::new();
        for Habit(name, says) in habits {
            let shown = match name {
                "prompt" => responses.len() - 1,
                "line-end" | "separator" => 1,
                _ => 0,
            };
            let mut finding = Finding::habit(name, says, &self.probes[shown], &Answer::plain(&responses[shown]));
            if name == "line-end" {
                // The frame is the book with this mistake, and has given the probes' output.
                (finding.rules, finding.confirmed) = (ids(self.exam.book(), &self.exam.course.writes), true);
            }
            findings.push(finding);
        }
        if let Some(question) = self.reads_a_line.as_ref().filter(|_| reads_lines) {
            let answer = interpreter.ask(question)?;
            interpreter.line_by_line = !interpreter.is_right(&answer, question);
            let says = "It takes its input only as one number on each line.".to_owned();
            findings.extend(interpreter.line_by_line.then(|| Finding::habit("input-lines", says, question, &answer)));
        }
        Ok(Learnt::Runs(Box::new(interpreter), findings))
    }

    fn interpreter(&self, submission: Submission, delivery: Delivery, frame: Frame) -> Interpreter {
        let (line_by_line, usual_status, vocabulary) = Default::default();
        let ignore_whitespace = self.exam.options.ignore_whitespace;
        Interpreter { submission, delivery, frame, line_by_line, ignore_whitespace, usual_status, vocabulary }
    }

    /// No habit can be learnt, so it runs if it gets one of the shortest cases right.
    fn without_probes(&self, submission: Submission) -> Result<Learnt> {
        let interpreter =
            self.interpreter(submission, Delivery::by_path(Channel::Argument, self.exam.book().name), Frame::plain(""));
        let mut questions: Vec<_> = self.exam.items.iter().map(|item| &item.question).collect();
        questions
            .sort_by_key(|question| (question.output().is_empty(), !question.finishes(), question.program().len()));
        for question in
            questions.iter().take(5).filter(|question| question.output().is_empty() == questions[0].output().is_empty())
        {
            if interpreter.is_right(&interpreter.ask(question)?, question) {
                return Ok(Learnt::Runs(Box::new(interpreter), Vec::new()));
            }
        }
        let call = interpreter.delivery.call(questions[0].program(), &questions[0].case.entry.input);
        Ok(nothing_runs(questions[0], &interpreter.submission.run(&call)?))
    }
}

fn nothing_runs(question: &Question, response: &Response) -> Learnt {
    let says = if response.ended == Ended::Exited(0) && !response.output.is_empty() {
        "It starts and prints, but did not answer the simplest programs, so no case was judged."
    } else {
        "No program could be made to run."
    };
    let kind = if matches!(response.ended, Ended::Crashed(_)) { Kind::Crash } else { Kind::Protocol };
    let finding = Finding::new(kind, "nothing-runs", says.to_owned()).showing(question, &Answer::plain(response), None);
    Learnt::NothingRuns(Box::new(finding.with_printed(response)))
}

type Found = Option<(Delivery, Vec<Response>)>;

impl Search<'_> {
    /// A delivery that works, with the response to each probe.
    fn find(&mut self) -> Result<Found> {
        let lang = self.probing.exam.book().name;
        for channel in [Channel::Argument, Channel::Typed] {
            let delivery = Delivery::by_path(channel, lang);
            if let found @ Some(_) = self.attempt(channel, &delivery.name, vec![delivery.place.clone()])? {
                return Ok(found);
            }
        }
        // Its complaints about the first names may tell where it looks, so the guesses are made twice.
        let (mut tried, mut places) = (Vec::new(), Places::default());
        for _ in 0..2 {
            let said: Vec<_> = self.failures.iter().flat_map(|it| [&*it.errors, &*it.output]).collect();
            places = Places::guess(self.submission, lang, &said.join("\n"))?;
            for given in places.extensions.iter().take(5) {
                let (name, added) = (
                    format!("{STEM}{given}"),
                    &places.extensions[..if given.is_empty() { places.extensions.len() } else { 1 }],
                );
                let name = &name;
                let paths = places.folders.iter().flat_map(|folder| {
                    added.iter().map(move |added| [folder, name, added].map(String::as_str).concat())
                });
                let new: Vec<_> = paths.filter(|path| !tried.contains(&(name.clone(), path.clone()))).collect();
                tried.extend(new.iter().map(|path| (name.clone(), path.clone())));
                for channel in [Channel::Argument, Channel::Typed] {
                    if let found @ Some(_) = self.attempt(channel, name, new.clone())? {
                        return Ok(found);
                    }
                }
            }
        }
        if let found @ Some(_) =
            self.attempt(Channel::Piped, "", vec![Delivery::by_path(Channel::Piped, lang).place])?
        {
            return Ok(found);
        }
        // One at a time, since it may need another of these files as it is.
        for file in places.files {
            if let found @ Some(_) = self.attempt(Channel::Fixed, "", vec![file])? {
                return Ok(found);
            }
        }
        Ok(None)
    }

    /// Each place gets a program with a number of its own, so one run tells which was opened.
    fn attempt(&mut self, channel: Channel, name: &str, places: Vec<String>) -> Result<Found> {
        let endless = self.failures.iter().filter(|it| it.ended == Ended::TimedOut).count();
        let Some(first) = places.first().filter(|_| endless < PATIENCE) else { return Ok(None) };
        let delivery = |place: &String| Delivery { channel, name: name.to_owned(), place: place.clone() };
        let call = |(number, place): (u32, &String)| delivery(place).call(&Probes::fill(self.one, number, B), "");
        let mut scattered = call((A, first));
        scattered.files = (A..).zip(&places).flat_map(|place| call(place).files).collect();
        let response = self.submission.run(&scattered)?;
        if let Some((_, place)) = (A..).zip(&places).find(|(number, _)| shows(&response.output, &number.to_string())) {
            let (delivery, probes) = (delivery(place), &self.probing.probes);
            let respond =
                |probe: &Question| self.submission.run(&delivery.call(probe.program(), &probe.case.entry.input));
            let responses = probes.iter().map(respond).collect::<Result<Vec<_>>>()?;
            let computes = |(probe, response): (&Question, &Response)| {
                let number = last_number(probe.output());
                !shows(probe.program(), number) && shows(&response.output, number)
            };
            if probes.iter().zip(&responses).any(computes) || responses[0].output.trim() == probes[0].output().trim() {
                return Ok(Some((delivery, responses)));
            }
        }
        self.failures.push(response);
        Ok(None)
    }
}
