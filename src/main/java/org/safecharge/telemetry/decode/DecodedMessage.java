package org.safecharge.telemetry.decode;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.safecharge.model.Reading;

/** Everything that one message says. It can hold good readings and still count as rejected. */
public final class DecodedMessage {
  public final List<Reading> readings = new ArrayList<>(1);

  /**
   * Meter values from its rejected parts. They can trip the bench, but are never fresh or stored.
   */
  public final List<Reading> salvaged = new ArrayList<>();

  /** Why it holds no reading for a meter that it should have one for, by the meter's id. */
  public final Map<String, String> unusableMeters = new LinkedHashMap<>();

  /** Time stamps that could not be read. */
  public final Map<Topics.Source, String> unreadableTimes = new LinkedHashMap<>();

  public @Nullable String rejection;

  /** What the interlock must see. A mapped message can hold node readings too. */
  public Stream<Reading> meterValues() {
    return Stream.concat(readings.stream(), salvaged.stream())
        .filter(reading -> reading.kind() == Reading.Kind.METER_EMR);
  }
}
