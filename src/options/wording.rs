//! The phrases of messages about options. They match those of `pkg-template/check.ts`.

use crate::error::Error;

/// Longer text is cut short in a message, and only this much of it is compared with known names.
const LONGEST_QUOTE: usize = 60;

/// `given` is the value as a phrase.
pub fn invalid(name: &str, allowed: &str, given: &str) -> Error {
    Error::invalid_option(format!("{name} must be {allowed}, but is {given}."))
}

/// How a message names a member. `parent` is empty for the options of a call.
pub fn member_path(parent: &str, member: &str) -> String {
    if parent.is_empty() { member.into() } else { format!("{parent}.{member}") }
}

pub fn quote(text: &str) -> String {
    let mut quoted = String::from('"');
    for (count, character) in text.chars().enumerate() {
        match character {
            _ if count == LONGEST_QUOTE => return quoted + "…\"",
            '"' | '\\' => quoted.extend(['\\', character]),
            '\n' => quoted.push_str("\\n"),
            '\0'..' ' => quoted.push(char::REPLACEMENT_CHARACTER),
            _ => quoted.push(character),
        }
    }
    quoted + "\""
}

/// ` Did you mean "x"?` for the nearest of the names, or nothing if none is near.
pub fn suggestion(given: &str, names: &[&str]) -> String {
    // A name that contains the other counts as a little nearer than two edits.
    const ABBREVIATION: f64 = 1.5;
    let typed = given.chars().take(LONGEST_QUOTE).collect::<String>().to_ascii_lowercase();
    let (mut best, mut fewest_edits) = (None, (typed.len() as f64 / 2.0).max(2.0) + 0.5);
    for name in names {
        let known = name.to_ascii_lowercase();
        let (short, long) = if typed.len() < known.len() { (&typed, &known) } else { (&known, &typed) };
        let is_part = short.len() >= 3 && long.as_bytes().windows(short.len()).any(|part| part == short.as_bytes());
        let edits = strsim::levenshtein(&typed, &known) as f64;
        let edits = if is_part { edits.min(ABBREVIATION) } else { edits };
        if edits < fewest_edits {
            (best, fewest_edits) = (Some(name), edits);
        }
    }
    best.map_or(String::new(), |name| format!(" Did you mean {}?", quote(name)))
}
