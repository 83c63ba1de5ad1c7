//! The one question about two texts. With `law` they need not be programs, so they are not parsed first.

use anyhow::{Result, bail};
use denote_equiv::{Options, Refusal, Subject};
use denote_kernel::{Ending, Stop};
use denote_syntax::normalise;
use serde_json::{Value, json};

use super::Request;
use crate::internal::{self, Engine};
use crate::{Error, Report};

pub(super) fn equiv(engine: Engine, request: &Request) -> Result<Value> {
    let second = if request.other_lang.is_empty() { engine } else { Engine::named(&request.other_lang)? };
    let (engines, texts) = ([engine, second], [&request.program, &request.other].map(|text| normalise(text)));
    let mut options = Options::default();
    (options.law, options.settings) = (request.law, request.settings("equiv", engine)?);
    options.trials = request.trials.map_or(options.trials, |trials| trials.clamp(1, options.trials));
    if !options.settings.start.is_empty() {
        internal::start_values(second.dialect(), &request.set)?;
    }
    let subject = |side: usize| {
        let (engine, text) = (engines[side], &*texts[side]);
        engine.definition().map(|definition| Subject { dialect: engine.dialect(), definition, text })
    };
    let (side, ending) = match denote_equiv::equiv([subject(0)?, subject(1)?], &options) {
        Ok(found) => return Ok(serde_json::to_value(found)?),
        Err(Refusal::Rejected(side, rejection)) => (side, Ending::from(rejection)),
        Err(Refusal::Fault(side, problem, witness)) => {
            let (name, program) = (engines[side].book().name, &witness.results[side].program);
            bail!("the equations of {name} do not fit together on `{program}`: {}", problem.message)
        }
        Err(Refusal::Halted(halt)) => match *halt.0 {
            Stop::Limit(limit, _) => (0, Ending::at_limit(limit)),
            Stop::Failure(failure) => return Err(Error::from(failure).into()),
            other => bail!("the search stopped unexpectedly: {other:?}"),
        },
    };
    let Report { outcome, error, .. } = Report::new(engines[side].book().name, ending, &texts[side]);
    Ok(json!({ "outcome": outcome.name(), "error": error, "side": side }))
}
