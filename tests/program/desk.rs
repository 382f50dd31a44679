//! A scratch folder with state, cache and config folders of its own, so that no test touches the user's.

use std::fs;
use std::path::{Path, PathBuf};

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_espalier");
pub const SAMPLE: &str = include_str!("../../sample-data/english.conllu");
pub const THREE: &str = "\
1\tDogs\tdog\tNOUN\t_\t_\t2\tnsubj\t_\t_
2\tchase\tchase\tVERB\t_\t_\t0\troot\t_\t_
3\tcats\tcat\tNOUN\t_\t_\t2\tobj\t_\t_

1\tOwls\towl\tNOUN\t_\t_\t2\tnsubj\t_\t_
2\thoot\thoot\tVERB\t_\t_\t0\troot\t_\t_

1\tIt\tit\tPRON\t_\t_\t2\texpl\t_\t_
2\trains\train\tVERB\t_\t_\t0\troot\t_\t_

";

pub struct Desk(tempfile::TempDir);

pub struct Outcome {
    pub status: i32,
    pub out: String,
    pub errors: String,
}

pub fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// Rewrites the cells of every word line.
pub fn with_cells(text: &str, change: impl Fn(&mut [&str])) -> String {
    let rewrite = |line: &str| {
        let mut cells: Vec<&str> = line.split('\t').collect();
        if cells[0].parse::<usize>().is_ok() {
            change(&mut cells);
        }
        cells.join("\t")
    };
    text.split_inclusive('\n').map(rewrite).collect()
}

pub fn without_arcs(text: &str) -> String {
    with_cells(text, |cells| cells[6..8].fill("_"))
}

impl Desk {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| desk.write(name, text));
        desk
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn names(&self) -> Vec<String> {
        let entries = self.0.path().read_dir().unwrap();
        let mut names: Vec<_> = entries
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    pub fn variables(&self) -> [(&str, PathBuf); 3] {
        [
            ("XDG_STATE_HOME", "state"),
            ("XDG_CACHE_HOME", "cache"),
            ("XDG_CONFIG_HOME", "config"),
        ]
        .map(|(variable, folder)| (variable, self.path(folder)))
    }

    pub fn command(&self, program: &str) -> assert_cmd::Command {
        let mut command = assert_cmd::Command::new(program);
        command.current_dir(self.0.path()).envs(self.variables());
        command
    }

    /// The arguments have spaces between them.
    pub fn run(&self, arguments: &str) -> Outcome {
        let output = self
            .command(PROGRAM)
            .args(arguments.split_whitespace())
            .output()
            .unwrap();
        let [out, errors] = [output.stdout, output.stderr]
            .map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        Outcome {
            status: output.status.code().unwrap(),
            out,
            errors,
        }
    }

    /// The output of a command that must succeed.
    #[track_caller]
    pub fn out(&self, arguments: &str) -> String {
        let Outcome {
            status,
            out,
            errors,
        } = self.run(arguments);
        assert_eq!(status, 0, "{arguments}: {out}{errors}");
        out
    }

    #[track_caller]
    pub fn json(&self, arguments: &str) -> serde_json::Value {
        serde_json::from_str(&self.out(&format!("{arguments} --json"))).unwrap()
    }

    /// The message of a command that must fail.
    #[track_caller]
    pub fn failure(&self, arguments: &str) -> String {
        let Outcome { status, errors, .. } = self.run(arguments);
        assert!(
            status == 2 && !errors.contains("panicked"),
            "{arguments}: {status} {errors}"
        );
        errors
    }
}
