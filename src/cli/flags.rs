//! The options as flags of the command line.

use clap::parser::ValueSource;
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};

use crate::options::Options;

/// An option and its value as they are typed: `--header true`, `--two-mode`, `--time-limit`.
pub fn flag_for(option: &str, value: Option<&str>) -> String {
    let argument = TypedOptions::arguments().into_iter().find(|argument| argument.get_id() == option);
    let flag = match argument.as_ref().and_then(Arg::get_short) {
        Some(letter) => format!("-{letter}"),
        None => format!("--{}", option.replace('_', "-")),
    };
    let is_switch = argument.is_some_and(|argument| argument.is_require_equals_set());
    match value {
        None => flag,
        Some("true") if is_switch => flag,
        Some(value) if is_switch => format!("{flag}={value}"),
        Some(value) if value.starts_with('-') => format!("{flag}={}", shell_word(value)),
        Some(value) => format!("{flag} {}", shell_word(value)),
    }
}

/// Text that a shell takes as one word, whatever it holds.
fn shell_word(text: &str) -> String {
    let is_plain = !text.is_empty() && text.chars().all(|letter| letter.is_alphanumeric() || "_-.,".contains(letter));
    if is_plain { text.to_owned() } else { format!("'{}'", text.replace('\'', "'\\''")) }
}

/// The [`Options`] that were typed, by their JSON names. The others are left to a JSON request, or to their defaults.
#[derive(Debug)]
pub struct TypedOptions(pub Vec<(String, String)>);

impl TypedOptions {
    /// The text typed for an option.
    pub fn get(&self, name: &str) -> Option<&str> {
        self.0.iter().find(|(typed, _)| typed == name).map(|(_, text)| text.as_str())
    }

    /// Values stay text here, so that a wrong one gets the same error as over HTTP.
    fn arguments() -> Vec<Arg> {
        let as_text = |arg: Arg| {
            if arg.is_require_equals_set() {
                let switch = arg.action(ArgAction::Set).num_args(0..=1).default_missing_value("true");
                switch.value_name("true|false").hide_possible_values(true)
            } else if arg.get_possible_values().is_empty() {
                arg.value_parser(clap::value_parser!(String)).allow_negative_numbers(true)
            } else {
                arg
            }
        };
        Options::augment_args(Command::new("options")).get_arguments().cloned().map(as_text).collect()
    }
}

impl Args for TypedOptions {
    fn augment_args(command: Command) -> Command {
        command.args(Self::arguments())
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for TypedOptions {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let typed = |arg: &Arg| {
            let name = arg.get_id().as_str();
            let mut value = matches.get_raw(name)?.next_back()?.to_string_lossy();
            if arg.get_long().is_some_and(|flag| flag.starts_with("no-")) {
                value = (value != "true").to_string().into();
            }
            (matches.value_source(name)? == ValueSource::CommandLine).then(|| (name.to_owned(), value.into_owned()))
        };
        Ok(Self(Self::arguments().iter().filter_map(typed).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|typed| *self = typed)
    }
}

#[cfg(test)]
mod tests {
    use super::flag_for;

    #[test]
    fn a_remedy_is_spelled_as_it_must_be_typed() {
        for (option, value, typed) in [
            ("header", Some("true"), "--header true"),
            ("two_mode", Some("true"), "--two-mode"),
            ("two_mode", Some("false"), "--two-mode=false"),
            ("time_limit", None, "--time-limit"),
            ("t", Some("1"), "-t 1"),
            ("columns", Some("from,to"), "--columns from,to"),
            ("sheet", Some("Ann's $(data)"), r"--sheet 'Ann'\''s $(data)'"),
            ("sheet", Some("-old"), "--sheet=-old"),
        ] {
            assert_eq!(flag_for(option, value), typed);
        }
    }
}
