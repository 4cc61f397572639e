//! Compiles the UI, with the glyphs that it needs from a font of this computer.

use slint_build::{CompileError, CompilerConfiguration, EmbedResourcesKind};

fn main() -> Result<(), CompileError> {
    let resources = EmbedResourcesKind::EmbedForSoftwareRenderer;
    let config = CompilerConfiguration::new().embed_resources(resources);
    slint_build::compile_with_config("ui/app.slint", config)
}
