package org.safecharge.telemetry.decode;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAccessor;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a sender's time stamp. One with no zone is taken as UTC, which does no harm because only
 * changes in a sender's offset matter.
 */
final class Timestamps {
  private static final Instant MAX_TIME = Instant.parse("2200-01-01T00:00:00Z");

  /** As seconds this would be the year 5138, and as milliseconds it is 1973. */
  private static final double MAX_EPOCH_SECONDS = 1e11;

  private static final Pattern YEAR_FIRST =
      Pattern.compile(
          "(\\d{4})[-/.]?(\\d\\d)[-/.]?(\\d\\d)[Tt _,]{0,2}(\\d\\d):?(\\d\\d):?(\\d\\d)(?:[.,](\\d{1,9}))?");
  private static final Pattern ZONE =
      Pattern.compile("(?i) ?(?:Z|UTC|GMT)?([+-]\\d\\d(?::?\\d\\d)?)?(?: [A-Z]{3,5}|\\[.+])?");
  private static final List<DateTimeFormatter> OTHER_FORMATS =
      Stream.concat(
              Stream.of(DateTimeFormatter.ISO_DATE_TIME, DateTimeFormatter.RFC_1123_DATE_TIME),
              Stream.of("EEE MMM d HH:mm:ss[ z] uuuu", "d.M.uuuu[,] HH:mm:ss")
                  .map(pattern -> DateTimeFormatter.ofPattern(pattern, Locale.US)))
          .toList();

  private Timestamps() {}

  /** Returns null if the text is not a time between 1970 and 2200. */
  static @Nullable Instant parse(String text) {
    if (text.isEmpty()) {
      return null;
    }
    double number = PayloadParser.decimal(text);
    if (Double.isFinite(number)) {
      Instant time = plausible(fromEpoch(number));
      // 20261221093903 is a date, and far too late as milliseconds.
      return time != null ? time : plausible(yearFirst(text));
    }
    Instant time = yearFirst(text);
    return plausible(time != null ? time : otherFormat(text.replace("  ", " ")));
  }

  private static @Nullable Instant plausible(@Nullable Instant time) {
    return time == null || time.isBefore(Instant.EPOCH) || time.isAfter(MAX_TIME) ? null : time;
  }

  /** The size of the number tells seconds, milliseconds, microseconds and nanoseconds apart. */
  private static Instant fromEpoch(double number) {
    double seconds = number;
    for (int step = 0; step < 3 && seconds >= MAX_EPOCH_SECONDS; step++) {
      seconds /= 1000;
    }
    return Instant.ofEpochMilli(Math.round(seconds * 1000));
  }

  private static @Nullable Instant yearFirst(String text) {
    Matcher time = YEAR_FIRST.matcher(text);
    if (!time.lookingAt()) {
      return null;
    }
    Matcher zone = ZONE.matcher(text.substring(time.end()));
    if (!zone.matches()) {
      return null;
    }
    int[] parts = IntStream.rangeClosed(1, 6).map(i -> Integer.parseInt(time.group(i))).toArray();
    String fraction = Objects.requireNonNullElse(time.group(7), "") + "000000000";
    try {
      return LocalDateTime.of(parts[0], parts[1], parts[2], parts[3], parts[4], parts[5])
          .withNano(Integer.parseInt(fraction.substring(0, 9)))
          .toInstant(ZoneOffset.of(Objects.requireNonNullElse(zone.group(1), "Z")));
    } catch (DateTimeException e) {
      return null;
    }
  }

  private static @Nullable Instant otherFormat(String text) {
    for (DateTimeFormatter format : OTHER_FORMATS) {
      try {
        TemporalAccessor time = format.parseBest(text, ZonedDateTime::from, LocalDateTime::from);
        return time instanceof LocalDateTime local
            ? local.toInstant(ZoneOffset.UTC)
            : Instant.from(time);
      } catch (DateTimeException e) {
        // Try the next format.
      }
    }
    return null;
  }
}
