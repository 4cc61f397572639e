//! Packages the libraries, and runs the README's example as a new user would: in a project outside
//! the checkout, once on the packages and once on the git repository.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::LIBRARIES;
use crate::toolchain::{output, root, run as run_command};

const VERSION: &str = env!("CARGO_PKG_VERSION");
/// Stands for the repository's address in the README's dependency lines.
const URL_PLACEHOLDER: &str = "<this repository's URL>";

pub fn run() -> Result<()> {
    let libraries = [&LIBRARIES[..], &["backlight-sim"]].concat();
    let target = root().join("target/packages");
    let mut package = Command::new("cargo");
    package
        .args(["package", "--all-features", "--allow-dirty", "--target-dir"])
        .arg(&target);
    package.args(libraries.iter().flat_map(|name| ["--package", name]));
    run_command(package.current_dir(root()))?;

    let outside = tempfile::tempdir()?;
    let mut patches = String::from("[patch.crates-io]\n");
    for name in libraries {
        let archive = target.join(format!("package/{name}-{VERSION}.crate"));
        run_command(
            Command::new("tar")
                .arg("xzf")
                .arg(archive)
                .current_dir(&outside),
        )?;
        patches += &format!("{name} = {{ path = \"../{name}-{VERSION}\" }}\n");
    }
    let readme = fs::read_to_string(root().join("README.md"))?;
    let program = code_block(&readme, "rust")?;
    let from_git = code_block(&readme, "toml")?;
    ensure!(
        from_git.contains(URL_PLACEHOLDER),
        "the README's dependency lines have changed"
    );

    let from_packages = from_git.replace(
        &format!("git = \"{URL_PLACEHOLDER}\""),
        &format!("version = \"{VERSION}\""),
    );
    try_out(
        &outside.path().join("from-packages"),
        &(from_packages + &patches),
        program,
        &target,
    )?;
    let repository = outside.path().join("repository");
    commit_work_tree(&repository)?;
    let url = format!("file://{}", repository.display());
    try_out(
        &outside.path().join("from-git"),
        &from_git.replace(URL_PLACEHOLDER, &url),
        program,
        &target,
    )
}

/// Makes a repository of the checkout as it stands, uncommitted changes included.
fn commit_work_tree(repository: &Path) -> Result<()> {
    output(Command::new("git").args(["init", "--bare"]).arg(repository))?;
    for step in [&["add", "--all"][..], &["commit", "--message", "Snapshot"]] {
        let mut git = Command::new("git");
        git.args([
            "-c",
            "user.name=xtask",
            "-c",
            "user.email=",
            "-c",
            "commit.gpgsign=false",
        ]);
        git.arg("--git-dir")
            .arg(repository)
            .args(["--work-tree", "."]);
        output(git.args(step).current_dir(root()))?;
    }
    Ok(())
}

/// The first block of `language` in `markdown`.
fn code_block<'a>(markdown: &'a str, language: &str) -> Result<&'a str> {
    let (_, rest) = markdown
        .split_once(&format!("```{language}\n"))
        .with_context(|| format!("the README has no {language} block"))?;
    Ok(rest
        .split_once("```")
        .context("a block in the README does not end")?
        .0)
}

fn try_out(project: &Path, dependencies: &str, program: &str, target: &Path) -> Result<()> {
    let package = "[package]\nname = \"first-light\"\nedition = \"2024\"\n\n";
    fs::create_dir_all(project.join("src"))?;
    fs::write(
        project.join("Cargo.toml"),
        format!("{package}{dependencies}"),
    )?;
    fs::write(project.join("src/main.rs"), program)?;
    output(
        Command::new("cargo")
            .args(["run", "--target-dir"])
            .arg(target)
            .current_dir(project),
    )?;
    println!("The README's example passes in {}", project.display());
    Ok(())
}
