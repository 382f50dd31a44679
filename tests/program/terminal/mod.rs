//! The program in a pseudo-terminal, with an emulator to read its screen.

mod annotating;
mod escapes;
mod outside_changes;
mod safety;
mod stored_formats;

use std::io::{Read, Write};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize};

use crate::desk::{Desk, PROGRAM};

const SAVE: &str = "\x13";
/// Only a test that is failing waits this long.
const PATIENCE: Duration = Duration::from_secs(90);

struct Terminal {
    child: Box<dyn Child + Send + Sync>,
    keyboard: Box<dyn Write + Send>,
    /// The emulator, and every byte that it was sent.
    seen: Arc<Mutex<(vt100::Parser, Vec<u8>)>>,
    reader: Option<std::thread::JoinHandle<()>>,
    _master: Box<dyn MasterPty + Send>,
}

impl Terminal {
    /// `script` is for the shell, where `$0` is the program.
    fn of_script(desk: &Desk, script: &str) -> Self {
        let size = PtySize {
            rows: 30,
            cols: 120,
            ..PtySize::default()
        };
        let pair = portable_pty::native_pty_system().openpty(size).unwrap();
        let mut command = CommandBuilder::new("sh");
        command.args(["-c", script, PROGRAM]);
        command.cwd(desk.path(""));
        command.env_remove("NO_COLOR");
        desk.variables()
            .into_iter()
            .for_each(|(name, value)| command.env(name, value));
        let child = pair.slave.spawn_command(command).unwrap();
        let seen = Arc::new(Mutex::new((
            vt100::Parser::new(
                size.rows.try_into().unwrap(),
                size.cols.try_into().unwrap(),
                0,
            ),
            Vec::new(),
        )));
        let (mut output, shared) = (pair.master.try_clone_reader().unwrap(), seen.clone());
        let reader = std::thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(count @ 1..) = output.read(&mut buffer) {
                let mut seen = shared.lock().unwrap();
                seen.0.process(&buffer[..count]);
                seen.1.extend(&buffer[..count]);
            }
        });
        Self {
            child,
            keyboard: pair.master.take_writer().unwrap(),
            seen,
            reader: Some(reader),
            _master: pair.master,
        }
    }

    /// Starts the editor, and waits for its first frame.
    fn open(desk: &Desk, arguments: &str) -> Self {
        let mut terminal = Self::of_script(desk, &format!("exec \"$0\" {arguments}"));
        terminal.see("? help");
        terminal
    }

    fn press(&mut self, keys: &str) -> &mut Self {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        self
    }

    fn screen(&self) -> vt100::Screen {
        self.seen.lock().unwrap().0.screen().clone()
    }

    #[track_caller]
    fn until(&mut self, what: &str, is_so: impl Fn(&mut Self) -> bool) -> &mut Self {
        let start = Instant::now();
        while !is_so(self) {
            assert!(
                start.elapsed() < PATIENCE,
                "no \"{what}\" in:\n{}",
                self.screen().contents()
            );
            std::thread::sleep(Duration::from_millis(3));
        }
        self
    }

    #[track_caller]
    fn see(&mut self, text: &str) -> &mut Self {
        self.until(text, |terminal| terminal.screen().contents().contains(text))
    }

    /// Waits for the program to end, and returns its status.
    #[track_caller]
    fn end(&mut self) -> u32 {
        self.until("end", |terminal| {
            terminal.child.try_wait().unwrap().is_some()
        });
        self.reader
            .take()
            .into_iter()
            .for_each(|reader| reader.join().unwrap());
        self.child.wait().unwrap().exit_code()
    }

    fn signal(&mut self, name: &str) -> &mut Self {
        let script = format!("kill -s {name} {}", self.child.process_id().unwrap());
        std::process::Command::new("sh")
            .args(["-c", &script])
            .status()
            .unwrap();
        self
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        _ = self.child.kill();
    }
}
