ENTRY(start)
SECTIONS {
  . = 0x10000;
  .text : { header = .; . += 16; *(.text.main) *(.text) }
  .rodata : { *(.rodata*) }
  .data : { *(.data) }
  /* Beyond the user program, which follows the system in the image. */
  . = 0x40000;
  .bss : { bss_start = .; *(.bss) }
  bss_size = SIZEOF(.bss);
}
