/* simavr prints what UART 0 sends, and ends at a sleep with interrupts off. */
#include <avr/io.h>
    .global target_write, target_exit
target_write:
    movw r30, r24
    ldi r24, 1 << TXEN0
    sts UCSR0B, r24
1:  subi r22, 1
    sbci r23, 0
    brcs 3f
2:  lds r24, UCSR0A
    sbrs r24, UDRE0
    rjmp 2b
    ld r24, Z+
    sts UDR0, r24
    rjmp 1b
3:  ret
target_exit:
    cli
    ldi r24, 1 << SE
    out _SFR_IO_ADDR(SMCR), r24
    sleep
