/*
 * Runs the compiled firmware behind a pseudo-terminal, until its standard input ends.
 *
 *   simulator FIRMWARE.elf active-low|active-high stepped|real-time
 *
 * Stepped time passes only for `run` and while the chip takes in and answers bytes, so the load on
 * the host cannot change a result.
 *
 * Commands, one a line, each answered by `ok TIME`:
 *   run MILLISECONDS, reset, hang INTERRUPTS_ENABLED, stop-timer, short RELAY
 * Reports, where TIME is in simulated microseconds:
 *   port TIME PATH, boot TIME, relays TIME MASK_OF_THOSE_ON, latch TIME CHIP BITS_IN_ORDER_SENT
 */
#define _GNU_SOURCE
#include <fcntl.h>
#include <inttypes.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

#include "board.h"

#define START_UP_MICROS 5000
#define PACE_MILLISECONDS 20
#define MAX_SLICE_MICROS 10000

static int open_terminal(void) {
  int master = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK);
  if (master < 0 || grantpt(master) != 0 || unlockpt(master) != 0) {
    return -1;
  }
  /* Never closed, so that the master sees no hang-up between clients. */
  int slave = open(ptsname(master), O_RDWR | O_NOCTTY);
  struct termios settings;
  if (slave < 0 || tcgetattr(slave, &settings) != 0) {
    return -1;
  }
  cfmakeraw(&settings);
  return tcsetattr(slave, TCSANOW, &settings) == 0 ? master : -1;
}

static uint64_t wall_micros(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (uint64_t)now.tv_sec * 1000000 + now.tv_nsec / 1000;
}

static bool obey(const char *line) {
  unsigned number;
  if (sscanf(line, "run %u", &number) == 1) {
    board_run_until(board_micros() + (uint64_t)number * 1000);
  } else if (sscanf(line, "hang %u", &number) == 1) {
    board_hang(number != 0);
  } else if (sscanf(line, "short %u", &number) == 1) {
    board_short_relay(number);
  } else if (strcmp(line, "stop-timer\n") == 0) {
    board_stop_timer();
  } else if (strcmp(line, "reset\n") == 0) {
    board_press_reset();
    board_run_until(board_micros() + START_UP_MICROS);
  } else {
    fprintf(stderr, "unknown command: %s", line);
    return false;
  }
  printf("ok %" PRIu64 "\n", board_micros());
  return true;
}

static int serve(int terminal, bool real_time) {
  struct pollfd inputs[] = {{.fd = terminal, .events = POLLIN}, {.fd = 0, .events = POLLIN}};
  uint64_t wall_at_zero = wall_micros();
  bool behind = false;
  for (;;) {
    int timeout = behind ? 0 : PACE_MILLISECONDS;
    if (poll(inputs, 2, real_time ? timeout : -1) < 0) {
      continue;
    }
    if (real_time) {
      /* A busy host cannot keep up. Catching up in one go would then leave the port unserved for
       * ever longer, so the chip's clock lags instead. */
      uint64_t due = wall_micros() - wall_at_zero;
      uint64_t slice_end = board_micros() + MAX_SLICE_MICROS;
      behind = due > slice_end;
      board_run_until(behind ? slice_end : due);
    }
    if (inputs[0].revents != 0) {
      board_serve_input();
    }
    if (inputs[1].revents != 0) {
      char line[64];
      if (fgets(line, sizeof line, stdin) == NULL) {
        return EXIT_SUCCESS;
      }
      if (!obey(line)) {
        return EXIT_FAILURE;
      }
    }
    uint64_t wall = wall_micros() - wall_at_zero;
    if (real_time && board_micros() > wall) {
      usleep(board_micros() - wall);
    }
  }
}

int main(int count, char **arguments) {
  if (count != 4) {
    fputs("usage: simulator FIRMWARE.elf active-low|active-high stepped|real-time\n", stderr);
    return EXIT_FAILURE;
  }
  /* Unbuffered, or poll would miss a command that stdio has already read. */
  setvbuf(stdin, NULL, _IONBF, 0);
  setvbuf(stdout, NULL, _IOLBF, 0);
  int terminal = open_terminal();
  if (terminal < 0 ||
      !board_start(arguments[1], strcmp(arguments[2], "active-low") == 0, terminal)) {
    perror("cannot start the simulator");
    return EXIT_FAILURE;
  }
  board_run_until(START_UP_MICROS);
  printf("port %" PRIu64 " %s\n", board_micros(), ptsname(terminal));
  return serve(terminal, strcmp(arguments[3], "real-time") == 0);
}
