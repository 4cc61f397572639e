fn main() {
    println!("cargo::rerun-if-changed=memory.x");
    println!("cargo::rustc-link-search={}", env!("CARGO_MANIFEST_DIR"));
    println!("cargo::rustc-link-arg=-Tlink.x");
    // The no-panic check reads the call graph from the relocations. They take no flash.
    println!("cargo::rustc-link-arg=--emit-relocs");
}
