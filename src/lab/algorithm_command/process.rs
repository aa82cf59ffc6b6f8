//! A child process that answers each line with a line, within a time limit.

use std::io::{self, BufRead, BufReader, ErrorKind, Read, Write};
use std::process::{Child, ChildStdin, ChildStdout, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

use parking_lot::Mutex;

use crate::games::Invalid;

const MAX_LINE: u64 = 16 << 20;
/// How long a program has to exit by itself once its input has ended.
const EXIT_TIMEOUT: Duration = Duration::from_secs(1);

/// A thread does the reading and writing, since either can block for ever.
pub(super) struct Process {
    child: Child,
    /// Dropping it closes the program's input.
    turns: Option<Sender<String>>,
    answers: Mutex<Receiver<io::Result<String>>>,
}

impl Process {
    pub(super) fn start(program: &str, arguments: &[String]) -> Result<Self, Invalid> {
        let failed = |why: &dyn std::fmt::Display| {
            Invalid::spec(format!("the command {program} cannot be started: {why}"))
        };
        let child =
            Command::new(program).args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
        let mut child = child.map_err(|why| failed(&why))?;
        let (mut input, output) =
            child.stdin.take().zip(child.stdout.take()).ok_or_else(|| failed(&"it has no pipes"))?;
        let ((turns, to_write), (read, answers)) = (mpsc::channel::<String>(), mpsc::channel());
        let mut output = BufReader::new(output);
        thread::spawn(move || {
            to_write.iter().try_for_each(|turn| read.send(ask(&mut input, &mut output, &turn)))
        });
        Ok(Self { child, turns: Some(turns), answers: Mutex::new(answers) })
    }

    /// A failure is the end of a sentence that begins "the command".
    pub(super) fn exchange(&mut self, turn: String, timeout: Duration) -> Result<String, String> {
        _ = self.turns.as_ref().map(|turns| turns.send(turn));
        match self.answers.get_mut().recv_timeout(timeout) {
            Ok(Ok(line)) => Ok(line),
            Ok(Err(error)) if error.kind() == ErrorKind::InvalidData => Err(format!("wrote {error}")),
            Err(RecvTimeoutError::Timeout) => Err(format!(
                "gave no answer in {} s; it has to end each answer with a newline and flush its output, \
                 or needs a longer --algorithm-timeout",
                timeout.as_secs_f64()
            )),
            _ => Err(match self.wait() {
                Some(status) => format!("ended before it answered ({status})"),
                None => "closed its output before it answered".into(),
            }),
        }
    }

    /// Ends the program's input, and gives it time to exit.
    fn wait(&mut self) -> Option<ExitStatus> {
        self.turns = None;
        let started = Instant::now();
        loop {
            match self.child.try_wait() {
                Ok(None) if started.elapsed() < EXIT_TIMEOUT => thread::sleep(Duration::from_millis(1)),
                status => return status.ok().flatten(),
            }
        }
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        if self.wait().is_none() {
            _ = self.child.kill();
            _ = self.child.wait();
        }
    }
}

/// Writes `turn`, and reads the next line that is not blank.
fn ask(input: &mut ChildStdin, output: &mut BufReader<ChildStdout>, turn: &str) -> io::Result<String> {
    // If the program has ended, what it wrote before says more than the broken pipe does.
    _ = input.write_all(turn.as_bytes());
    let (mut output, mut line) = (output.take(MAX_LINE), Vec::new());
    while line.trim_ascii().is_empty() && output.limit() > 0 {
        line.clear();
        if output.read_until(b'\n', &mut line)? == 0 {
            return Err(ErrorKind::UnexpectedEof.into());
        }
    }
    if output.limit() == 0 {
        return Err(io::Error::new(
            ErrorKind::InvalidData,
            format!("{} MiB with no whole answer", MAX_LINE >> 20),
        ));
    }
    Ok(String::from_utf8_lossy(&line).into_owned())
}
