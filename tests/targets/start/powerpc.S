/* Linux system calls, for qemu-ppc. */
    .global _start, target_write, target_exit
_start:
    stwu 1, -16(1)
    bl main
target_exit:
    li 3, 0
    li 0, 1
    sc
target_write:
    mr 5, 4
    mr 4, 3
    li 3, 1
    li 0, 4
    sc
    blr
    .section .note.GNU-stack, "", @progbits
