; A 3964R receiver for DOS on COM1. It prints its arguments, and accepts telegrams until one begins
; with Q. Then it exits, with that telegram's second byte as the errorlevel.
;
; It uses INT 14h or, with -DIRQ, the UART itself and IRQ 4.

STX     equ 02h
ETX     equ 03h
DLE     equ 10h
NAK     equ 15h
UART    equ 3F8h

        org 100h
        movzx bx, byte [80h]            ; Write the command tail to standard output, as a line.
        mov byte [81h + bx], 0Ah
        lea cx, [bx + 1]
        mov ah, 40h
        mov bx, 1
        mov dx, 81h
        int 21h
        mov ax, 00FBh                   ; 9600 8E1
        xor dx, dx
        int 14h
        call set_up

idle:   call get
        cmp al, STX
        jne idle
        mov al, DLE
        call put
        mov di, telegram
        xor bl, bl                      ; The BCC.
.next:  call get
        xor bl, al
        cmp al, DLE
        jne .keep
        call get
        xor bl, al
        cmp al, ETX
        je .end
.keep:  stosb
        jmp .next
.end:   call get
        cmp al, bl
        mov al, NAK
        jne .answer
        mov al, DLE
.answer:
        call put
        cmp byte [telegram], 'Q'
        jne idle
        mov dx, UART + 5
.drain: in al, dx
        test al, 40h                    ; Is the transmitter empty?
        jz .drain
        call tidy_up
        mov al, [telegram + 1]
        mov ah, 4Ch
        int 21h

%ifdef IRQ
set_up: mov ax, 250Ch
        mov dx, on_irq
        int 21h
        mov dx, UART + 1
        mov al, 1                       ; Interrupt for each character.
        out dx, al
        mov dx, UART + 4
        mov al, 0Bh                     ; DTR, RTS, and OUT2, which lets the interrupt through.
        out dx, al
        in al, 21h
        and al, ~10h
        out 21h, al
        ret

tidy_up:
        in al, 21h
        or al, 10h
        out 21h, al
        ret

on_irq: pusha
        mov dx, UART
        in al, dx
        movzx bx, byte [cs:head]
        mov [cs:ring + bx], al
        inc byte [cs:head]
        mov al, 20h
        out 20h, al
        popa
        iret

put:    mov dx, UART                    ; INT 14h would clear OUT2.
        out dx, al
        ret

get:    movzx si, byte [tail]
        mov al, [head]
        cmp al, [tail]
        je get
        mov al, [ring + si]
        inc byte [tail]
        ret

head:   db 0
tail:   db 0
ring:   times 256 db 0
%else
set_up:
tidy_up:
        ret

put:    mov ah, 1
        xor dx, dx
        int 14h
        ret

get:    mov ah, 2
        xor dx, dx
        int 14h
        test ah, 80h                    ; Has it timed out?
        jnz get
        ret
%endif

telegram:
