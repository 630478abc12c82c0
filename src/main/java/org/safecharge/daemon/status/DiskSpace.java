package org.safecharge.daemon.status;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * How much room the journal has left.
 *
 * @param freeBytes on the disk, and inside the journal's file after pruning
 * @param growthBytesPerDay of the journal; null until it has been watched for long enough
 */
public record DiskSpace(long freeBytes, long journalBytes, @Nullable Long growthBytesPerDay) {
  private static final long MIN_FREE_BYTES = 1_000_000_000;
  private static final int MIN_DAYS_LEFT = 14;

  /** Empty while the journal is not known to grow. */
  Optional<Long> daysLeft() {
    return Optional.ofNullable(growthBytesPerDay)
        .filter(growth -> growth > 0)
        .map(growth -> freeBytes / growth);
  }

  public Optional<String> warning() {
    if (freeBytes >= MIN_FREE_BYTES && daysLeft().orElse(Long.MAX_VALUE) >= MIN_DAYS_LEFT) {
      return Optional.empty();
    }
    return Optional.of(
        "The data folder's disk has "
            + text(freeBytes)
            + " left"
            + daysLeft()
                .map(
                    days ->
                        ", which the journal will fill within "
                            + (days == 0 ? "a day" : (days + 1) + " days"))
                .orElse("")
            + ". A full disk trips the bench. Free some space, or see `safecharge prune --older-than 30d`.");
  }

  /** The {@code disk} object of the daemon's status. */
  public Map<String, Object> fields() {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("freeBytes", freeBytes);
    fields.put("journalBytes", journalBytes);
    if (growthBytesPerDay != null) {
      fields.put("growthBytesPerDay", growthBytesPerDay);
    }
    daysLeft().ifPresent(days -> fields.put("daysLeft", days));
    warning().ifPresent(text -> fields.put("warning", text));
    return fields;
  }

  public static String text(long bytes) {
    return bytes >= 1e9
        ? String.format(Locale.ROOT, "%.1f GB", bytes / 1e9)
        : String.format(Locale.ROOT, "%.1f MB", bytes / 1e6);
  }
}
