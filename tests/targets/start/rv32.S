/* Linux system calls, for qemu-riscv32. */
    .global _start, target_write, target_exit
_start:
    call main
target_exit:
    li a0, 0
    li a7, 93
    ecall
target_write:
    mv a2, a1
    mv a1, a0
    li a0, 1
    li a7, 64
    ecall
    ret
