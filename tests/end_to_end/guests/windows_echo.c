// A 3964R station for Windows that sends each telegram back. It uses the port as industrial
// programs do: overlapped I/O, WaitCommEvent and the modem lines.
//
// Usage: windows_echo [show FILE] echo PORT [COUNT] | ports | lines | exit STATUS | crash

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <windows.h>

enum { STX = 0x02, ETX = 0x03, DLE = 0x10, NAK = 0x15, NOTHING = -1 };
enum { ZVZ = 220, QVZ = 2000, TRIES = 6, LONGEST = 1024 };

static HANDLE port;
static OVERLAPPED transfer, waiting;

static void require(BOOL ok, const char* what) {
  if (ok) return;
  printf("%s has failed with error %lu\n", what, GetLastError());
  exit(3);
}

static HANDLE open_port(const char* name) {
  return CreateFileA(name, GENERIC_READ | GENERIC_WRITE, 0, NULL, OPEN_EXISTING,
                     FILE_FLAG_OVERLAPPED, NULL);
}

static void set_up(const char* name) {
  DCB settings = {.DCBlength = sizeof settings};
  DWORD lines = 0;
  port = open_port(name);
  require(port != INVALID_HANDLE_VALUE, "CreateFile");
  require(GetCommState(port, &settings), "GetCommState");
  require(BuildCommDCBA("baud=9600 parity=E data=8 stop=1 xon=off", &settings), "BuildCommDCB");
  require(SetCommState(port, &settings), "SetCommState");
  require(EscapeCommFunction(port, SETRTS), "EscapeCommFunction");
  require(GetCommModemStatus(port, &lines) && (lines & MS_CTS_ON), "GetCommModemStatus");
  require(SetCommMask(port, EV_RXCHAR), "SetCommMask");
  transfer.hEvent = CreateEventA(NULL, TRUE, FALSE, NULL);
  waiting.hEvent = CreateEventA(NULL, TRUE, FALSE, NULL);
}

static void wait_for_input(void) {
  DWORD events = 0;
  DWORD unused = 0;
  require(WaitCommEvent(port, &events, &waiting) || GetLastError() == ERROR_IO_PENDING,
          "WaitCommEvent");
  require(GetOverlappedResult(port, &waiting, &unused, TRUE), "waiting");
}

static int get(DWORD timeout) {
  COMMTIMEOUTS timeouts = {.ReadTotalTimeoutConstant = timeout};
  unsigned char byte = 0;
  DWORD count = 0;
  require(SetCommTimeouts(port, &timeouts), "SetCommTimeouts");
  ReadFile(port, &byte, 1, NULL, &transfer);
  // Windows reports a timeout as a success with no bytes, and Wine 8 as an error.
  require(GetOverlappedResult(port, &transfer, &count, TRUE) || GetLastError() == ERROR_TIMEOUT,
          "ReadFile");
  return count == 1 ? byte : NOTHING;
}

static void put(const unsigned char* bytes, DWORD size) {
  WriteFile(port, bytes, size, NULL, &transfer);
  require(GetOverlappedResult(port, &transfer, &size, TRUE), "WriteFile");
}

static void put_one(unsigned char byte) { put(&byte, 1); }

// Gives the length, or 0 for a bad block.
static int receive_block(unsigned char* data) {
  int length = 0;
  int bcc = 0;
  for (int byte; (byte = get(ZVZ)) != NOTHING;) {
    bcc ^= byte;
    if (byte == DLE) {
      byte = get(ZVZ);
      bcc ^= byte;
      if (byte == ETX) return get(ZVZ) == bcc ? length : 0;
    }
    if (length < LONGEST) data[length++] = (unsigned char)byte;
  }
  return 0;
}

static BOOL send_telegram(const unsigned char* data, int length) {
  unsigned char block[2 * LONGEST + 3];
  DWORD size = 0;
  for (int i = 0; i < length; ++i) {
    block[size++] = data[i];
    if (data[i] == DLE) block[size++] = DLE;
  }
  block[size++] = DLE;
  block[size++] = ETX;
  block[size] = 0;
  for (DWORD i = 0; i < size; ++i) block[size] ^= block[i];
  for (int tries = 0; tries < TRIES; ++tries) {
    put_one(STX);
    if (get(QVZ) != DLE) continue;
    put(block, size + 1);
    if (get(QVZ) == DLE) return TRUE;
  }
  return FALSE;
}

static int echo(const char* name, int count) {
  unsigned char data[LONGEST];
  set_up(name);
  while (count != 0) {
    wait_for_input();
    if (get(ZVZ) != STX) continue;
    put_one(DLE);
    const int length = receive_block(data);
    put_one(length > 0 ? DLE : NAK);
    if (length == 0) continue;
    if (!send_telegram(data, length)) return 1;
    --count;
  }
  return 0;
}

static int list_ports(void) {
  printf("ports:");
  for (int number = 1; number <= 256; ++number) {
    char name[16];
    DCB settings = {.DCBlength = sizeof settings};
    sprintf(name, "\\\\.\\COM%d", number);
    if (GetCommState(open_port(name), &settings)) printf(" COM%d", number);
  }
  printf(".\n");
  return 0;
}

static int print_lines(void) {
  for (int number = 0; number < 200; ++number) {
    for (int i = 0; i < number % 3 * 100; ++i) putchar('x');
    printf("%5d  g\n", number / 2);
  }
  return 0;
}

static void show(const char* path) {
  char line[MAX_PATH * 2] = "";
  FILE* file = fopen(path, "r");
  if (file == NULL || fgets(line, sizeof line, file) == NULL) exit(3);
  printf("%s: %s\n", getenv("SITE"), line);
}

int main(int argc, char** argv) {
  if (argc > 2 && strcmp(argv[1], "show") == 0) {
    show(argv[2]);
    argc -= 2;
    argv += 2;
  }
  const char* job = argc > 1 ? argv[1] : "";
  if (strcmp(job, "echo") == 0 && argc > 2) return echo(argv[2], argc > 3 ? atoi(argv[3]) : -1);
  if (strcmp(job, "ports") == 0) return list_ports();
  if (strcmp(job, "lines") == 0) return print_lines();
  if (strcmp(job, "exit") == 0 && argc > 2) return atoi(argv[2]);
  if (strcmp(job, "crash") == 0) RaiseException(EXCEPTION_ACCESS_VIOLATION, 0, 0, NULL);
  return 2;
}
