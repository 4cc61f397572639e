//! What a linked program holds.

use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use object::elf::PT_LOAD;
use object::read::elf::{ElfFile32, ProgramHeader};
use object::{
    LittleEndian, Object, ObjectSection, ObjectSymbol, RelocationKind, RelocationTarget, SymbolKind,
};
use serde::Serialize;

pub struct Elf {
    pub path: PathBuf,
    bytes: Vec<u8>,
}

/// Bytes that are loaded into flash.
#[derive(Serialize)]
pub struct Segment<'a> {
    address: u32,
    bytes: &'a [u8],
}

pub struct Function {
    /// Demangled.
    pub name: String,
    pub addresses: Range<u64>,
}

impl Function {
    pub fn size(&self) -> u64 {
        self.addresses.end - self.addresses.start
    }
}

/// A place that calls a function or takes its address.
pub struct Reference {
    pub from: u64,
    pub to: u64,
    pub is_call: bool,
}

impl Elf {
    pub fn read(path: &Path) -> Result<Self> {
        Ok(Self {
            path: path.to_owned(),
            bytes: fs::read(path).with_context(|| format!("cannot read {}", path.display()))?,
        })
    }

    pub fn segments(&self) -> Result<Vec<Segment<'_>>> {
        let mut segments = Vec::new();
        for header in self.parse()?.elf_program_headers() {
            if header.p_type(LittleEndian) == PT_LOAD && header.p_filesz(LittleEndian) > 0 {
                let bytes = header.data(LittleEndian, &self.bytes[..]).ok();
                segments.push(Segment {
                    address: header.p_paddr(LittleEndian),
                    bytes: bytes.context("a segment lies outside the file")?,
                });
            }
        }
        Ok(segments)
    }

    /// Code, read-only data and initial values.
    pub fn flash(&self) -> Result<usize> {
        Ok(self.segments()?.iter().map(|part| part.bytes.len()).sum())
    }

    pub fn functions(&self) -> Result<Vec<Function>> {
        self.parse()?
            .symbols()
            .filter(|symbol| symbol.kind() == SymbolKind::Text)
            .map(|symbol| {
                let start = code_address(&symbol);
                Ok(Function {
                    name: addr2line::demangle_auto(symbol.name()?.into(), None).into_owned(),
                    addresses: start..start + symbol.size(),
                })
            })
            .collect()
    }

    pub fn references(&self) -> Result<Vec<Reference>> {
        let file = self.parse()?;
        let mut references = Vec::new();
        for name in [".text", ".rodata", ".data"] {
            let section = file.section_by_name(name);
            for (from, relocation) in section.iter().flat_map(ObjectSection::relocations) {
                if let RelocationTarget::Symbol(index) = relocation.target() {
                    let symbol = file.symbol_by_index(index)?;
                    if symbol.kind() == SymbolKind::Text {
                        references.push(Reference {
                            from,
                            to: code_address(&symbol),
                            is_call: relocation.kind() != RelocationKind::Absolute,
                        });
                    }
                }
            }
        }
        Ok(references)
    }

    /// The compiler's version, as it wrote it into the file.
    pub fn compiler(&self) -> Result<String> {
        let file = self.parse()?;
        let comment = file
            .section_by_name(".comment")
            .context("no .comment section")?;
        String::from_utf8_lossy(comment.data()?)
            .split('\0')
            .find(|tool| tool.starts_with("rustc"))
            .map(str::to_owned)
            .context("the compiler left no version")
    }

    fn parse(&self) -> Result<ElfFile32<'_, LittleEndian>> {
        Ok(ElfFile32::parse(&self.bytes[..])?)
    }
}

/// Bit 0 of a function's symbol only says that it is Thumb code.
fn code_address<'a>(symbol: &impl ObjectSymbol<'a>) -> u64 {
    symbol.address() & !1
}
