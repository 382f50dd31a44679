//! Where Hugging Face's own tools keep their cache and token, by the environment variables that they document.

use std::path::PathBuf;

#[derive(Debug, PartialEq)]
pub struct HubSettings {
    /// Downloads go to the first. Any other is where a model may already be.
    pub caches: Vec<PathBuf>,
    pub token: Option<String>,
    pub endpoint: String,
    pub is_offline: bool,
}

impl HubSettings {
    pub fn new(home: PathBuf, variable: impl Fn(&str) -> Option<String>) -> Self {
        let value = |name: &str| variable(name).filter(|value| !value.trim().is_empty());
        let is_on = |name: &str| {
            value(name)
                .is_some_and(|value| ["1", "ON", "YES", "TRUE"].contains(&&*value.to_uppercase()))
        };
        let path = |name: &str| {
            value(name).map(|path| {
                path.strip_prefix("~/")
                    .map_or(PathBuf::from(&path), |rest| home.join(rest))
            })
        };
        let usual = home.join(".cache/huggingface");
        let own = path("HF_HOME")
            .or(path("XDG_CACHE_HOME").map(|cache| cache.join("huggingface")))
            .unwrap_or(usual.clone());
        let named = path("HF_HUB_CACHE").or(path("HUGGINGFACE_HUB_CACHE"));
        let mut caches = vec![named.clone().unwrap_or(own.join("hub"))];
        // Earlier releases downloaded to the usual place whatever XDG_CACHE_HOME said.
        if named.is_none() && value("HF_HOME").is_none() && own != usual {
            caches.push(usual.join("hub"));
        }
        let stored_token =
            || std::fs::read_to_string(path("HF_TOKEN_PATH").unwrap_or(own.join("token"))).ok();
        let token = value("HF_TOKEN")
            .or(value("HUGGING_FACE_HUB_TOKEN"))
            .or_else(stored_token);
        Self {
            caches,
            token: token
                .map(|token| token.trim().to_owned())
                .filter(|token| !token.is_empty() && !is_on("HF_HUB_DISABLE_IMPLICIT_TOKEN")),
            endpoint: value("HF_ENDPOINT").map_or("https://huggingface.co".into(), |url| {
                url.trim_end_matches('/').into()
            }),
            is_offline: is_on("HF_HUB_OFFLINE"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn settings(variables: &[(&str, &str)]) -> HubSettings {
        let find = |name: &str| {
            variables
                .iter()
                .find(|(own, _)| *own == name)
                .map(|(_, value)| value.to_string())
        };
        HubSettings::new("/nobody".into(), find)
    }

    #[test]
    fn the_most_specific_variable_names_the_cache() {
        let all = [
            ("HF_HUB_CACHE", "~/c"),
            ("HF_HOME", "/h"),
            ("XDG_CACHE_HOME", "/x"),
        ];
        let first = |skipped: usize| settings(&all[skipped..]).caches[0].clone();
        let expected = [
            "/nobody/c",
            "/h/hub",
            "/x/huggingface/hub",
            "/nobody/.cache/huggingface/hub",
        ];
        assert_eq!([0, 1, 2, 3].map(first), expected.map(PathBuf::from));
    }

    #[test]
    fn only_the_documented_words_are_true() {
        let is_offline = |value| settings(&[("HF_HUB_OFFLINE", value)]).is_offline;
        assert_eq!(["1", "true", "On", "YES"].map(is_offline), [true; 4]);
        assert_eq!(["0", "false", "no", ""].map(is_offline), [false; 4]);
    }

    #[test]
    fn a_token_in_the_environment_comes_before_the_stored_one() {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("token"), "stored\n").unwrap();
        let all = [
            ("HF_HUB_DISABLE_IMPLICIT_TOKEN", "1"),
            ("HF_TOKEN", "given"),
            ("HF_HOME", folder.path().to_str().unwrap()),
        ];
        assert_eq!(
            [0, 1, 2].map(|skipped| settings(&all[skipped..]).token),
            [None, Some("given".into()), Some("stored".into())]
        );
    }
}
