//! Shortens the names that the compiler gives to functions.

/// Drops generic arguments, and keeps the brackets of `<A as B>::c` and `<impl A>::b`.
pub fn without_generics(name: &str) -> String {
    let name = name.replace("->", "");
    let mut short = String::new();
    let mut depth = 0_usize;
    for (at, character) in name.char_indices() {
        let follows_path = short.ends_with(|last: char| last.is_alphanumeric() || last == ':');
        match character {
            '<' if depth > 0 || follows_path && !name[at..].starts_with("<impl ") => {
                short.truncate(short.trim_end_matches("::").len());
                depth += 1;
            }
            '>' if depth > 0 => depth -= 1,
            _ if depth == 0 => short.push(character),
            _ => {}
        }
    }
    short
}

/// A function's `type_name` as `module::Type::function`, with the module that holds its source.
pub fn definition(type_name: &str) -> String {
    let name = without_generics(type_name);
    match name.split_once("<impl ") {
        Some((module, rest)) => {
            let (owner, function) = rest.split_once('>').unwrap_or((rest, ""));
            let owner = owner.rsplit("::").next().unwrap_or(owner);
            format!("{module}{owner}{function}")
        }
        None => name,
    }
}
