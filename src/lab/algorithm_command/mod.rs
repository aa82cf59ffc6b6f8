//! Another program as the algorithm: it reads a `turn` and writes an `action`, a line of JSON each.

mod process;

use std::time::Duration;

use serde_json::{Value, json};

use self::process::Process;
use crate::games::{Invalid, brief};
use crate::referee::Spec;
use crate::referee::user::{Rule, UserAlgorithm, UserFactory, UserPlayer};

/// Starts one process for each match.
#[derive(Clone)]
pub(crate) struct AlgorithmCommand {
    program: String,
    arguments: Vec<String>,
    /// For each answer.
    timeout: Duration,
}

impl AlgorithmCommand {
    /// `line` is split into words as a shell would, but no shell runs it.
    pub(crate) fn new(line: &str, timeout_seconds: f64) -> Result<Self, Invalid> {
        let mut words = shlex::split(line)
            .ok_or_else(|| Invalid::spec("--algorithm-command has an unclosed quote"))?
            .into_iter();
        let program = words.next().ok_or_else(|| Invalid::spec("--algorithm-command is empty"))?;
        let timeout = Duration::try_from_secs_f64(timeout_seconds).ok().filter(|timeout| !timeout.is_zero());
        let timeout = timeout
            .ok_or_else(|| Invalid::spec("--algorithm-timeout must be a number of seconds above 0"))?;
        Ok(Self { program, arguments: words.collect(), timeout })
    }
}

impl UserFactory for AlgorithmCommand {
    fn start(&self, spec: &Spec) -> Result<Box<dyn UserAlgorithm>, Invalid> {
        Ok(Box::new(Program { command: self.clone(), spec: spec.clone(), ahead: Vec::new(), process: None }))
    }

    fn is_randomized(&self) -> bool {
        true
    }
}

struct Program {
    command: AlgorithmCommand,
    spec: Spec,
    ahead: Vec<Value>,
    /// Started at the first request.
    process: Option<Process>,
}

impl UserAlgorithm for Program {
    fn rule(&mut self) -> Rule<'_> {
        Rule::General(self)
    }

    fn look_ahead(&mut self, requests: Vec<Value>) -> Result<(), Invalid> {
        self.ahead = requests;
        Ok(())
    }

    fn restart(&self) -> Result<Box<dyn UserAlgorithm>, Invalid> {
        self.command.start(&self.spec)
    }

    fn copy(&self) -> Result<Box<dyn UserAlgorithm>, Invalid> {
        Err(Invalid::spec("a running command cannot be copied"))
    }

    fn key(&self) -> Option<u64> {
        None
    }
}

impl UserPlayer for Program {
    fn serve(&mut self, step: u64, request: Value, state: &dyn Fn() -> Value) -> Result<Value, Invalid> {
        let mut turn = json!({"type": "turn", "seat": "algorithm", "step": step, "request": request, "ahead": self.ahead});
        // A program that is told the requests can follow its own position, which may be large.
        if self.process.is_none() || request.is_null() {
            turn["state"] = state();
        }
        let process = match &mut self.process {
            Some(process) => process,
            None => {
                turn["spec"] = self.spec.json().clone();
                self.process.insert(Process::start(&self.command.program, &self.command.arguments)?)
            }
        };
        let line = process.exchange(format!("{turn}\n"), self.command.timeout);
        line.and_then(|line| read_action(&line, step))
            .map_err(|why| Invalid::action(format!("the command {why}")))
    }
}

fn read_action(line: &str, step: u64) -> Result<Value, String> {
    let mut message: Value = serde_json::from_str(line.trim_start_matches('\u{feff}')).map_err(|_| {
        format!(
            "wrote {}, which is not JSON; other output belongs on standard error",
            brief(&line.trim().into())
        )
    })?;
    if message["type"] != "action" || message["action"].is_null() {
        let wanted = format!(r#"{{"type": "action", "step": {step}, "action": ...}}"#);
        return Err(format!("wrote {}, but an answer is {wanted}", brief(&message)));
    }
    if !message["step"].is_null() && message["step"].as_f64() != Some(step as f64) {
        return Err(format!("answered step {}, which is not the one that is due", brief(&message["step"])));
    }
    Ok(message["action"].take())
}
