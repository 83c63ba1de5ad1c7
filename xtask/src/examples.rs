//! The programs in `examples/`, with their index.

use anyhow::{Context, Result};
use denote::Lang;
use serde::Deserialize;

use crate::{read_toml, root};

#[derive(Deserialize)]
struct Index {
    example: Vec<Example>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Example {
    pub file: String,
    pub title: String,
    #[serde(default)]
    pub input: String,
    pub max_steps: Option<u64>,
    pub outcome: Option<String>,
    pub output: String,
}

pub fn load() -> Result<Vec<Example>> {
    Ok(read_toml::<Index>(&root().join("examples/index.toml"))?.example)
}

impl Example {
    pub fn lang(&self) -> Result<Lang> {
        Ok(self.file.rsplit('.').next().unwrap_or_default().parse()?)
    }

    pub fn program(&self) -> Result<String> {
        Ok(denote::decode(&std::fs::read(root().join("examples").join(&self.file)).context(self.file.clone())?)?)
    }
}
