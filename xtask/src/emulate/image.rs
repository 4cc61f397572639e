//! What a debug probe takes from an ELF file: the flash contents, and how to read the log.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use crc::{CRC_32_MPEG_2, Crc};
use defmt_decoder::Table;
use object::elf::PT_LOAD;
use object::read::elf::{ElfFile32, ProgramHeader};
use object::{LittleEndian, Object, ObjectSection, ObjectSymbol};

use super::board::Board;

/// The same on both boards.
const RAM_START: u64 = 0x2000_0000;

/// A linked program.
pub struct Image {
    pub board: Board,
    pub flash: Vec<u8>,
    /// The bytes of RAM that it takes besides the stack.
    pub static_ram: u64,
    /// The address of the RTT control block.
    pub rtt: u64,
    pub log_formats: Table,
}

impl Image {
    pub fn load(path: &Path, board: Board) -> Result<Self> {
        let context = || format!("cannot load {}", path.display());
        Self::parse(&std::fs::read(path).with_context(context)?, board).with_context(context)
    }

    fn parse(bytes: &[u8], board: Board) -> Result<Self> {
        let (flash_start, flash_size) = match board {
            Board::Pico => (0x1000_0000, 2 << 20),
            Board::Nrf52840Dk => (0, 1 << 20),
        };
        let elf = ElfFile32::<LittleEndian>::parse(bytes)?;
        let mut flash = Vec::new();
        for segment in elf.elf_program_headers() {
            let data = segment.data(LittleEndian, bytes).ok();
            let data = data.context("a segment lies outside the file")?;
            if segment.p_type(LittleEndian) != PT_LOAD || data.is_empty() {
                continue;
            }
            let start = segment.p_paddr(LittleEndian).wrapping_sub(flash_start) as usize;
            let end = start + data.len();
            ensure!(end <= flash_size, "a segment lies outside the flash");
            flash.resize(flash.len().max(end), 0xFF);
            flash[start..end].copy_from_slice(data);
        }
        if board == Board::Pico {
            check_boot2(&flash)?;
        }

        let rtt = elf.symbol_by_name("_SEGGER_RTT");
        let in_ram = elf.sections().filter(|part| part.address() >= RAM_START);
        Ok(Self {
            board,
            flash,
            static_ram: in_ram.map(|section| section.size()).sum(),
            rtt: rtt.context("it has no RTT control block")?.address(),
            log_formats: Table::parse(bytes)?.context("it has no defmt table")?,
        })
    }
}

/// The emulator skips the boot ROM, which starts no program that fails this check.
fn check_boot2(flash: &[u8]) -> Result<()> {
    let (code, checksum) = flash.get(..256).context("it is empty")?.split_at(252);
    let expected = Crc::<u32>::new(&CRC_32_MPEG_2).checksum(code);
    ensure!(
        checksum == expected.to_le_bytes(),
        "it does not begin with a second-stage boot loader"
    );
    Ok(())
}
