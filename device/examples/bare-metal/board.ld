MEMORY {
  CODE (rx) : ORIGIN = 0x00000000, LENGTH = 4M
  RAM (rw) : ORIGIN = 0x20000000, LENGTH = 4M
}

ENTRY(board_reset)

SECTIONS {
  .text : { KEEP(*(.vectors)) KEEP(*(.handlers)) *(.text*) *(.rodata*) } > CODE
  .ARM.exidx : { *(.ARM.exidx*) } > CODE
  .data : { *(.data*) } > RAM
  .bss : ALIGN(4) { board_bss = .; *(.bss*) *(COMMON) . = ALIGN(8); board_bss_end = .; } > RAM
  end = .;
  board_stack_top = ORIGIN(RAM) + LENGTH(RAM);
}
