package org.safecharge.daemon.status;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.safecharge.exposure.Certificate;
import org.safecharge.exposure.SurveyedBound;
import org.safecharge.model.Bench;
import org.safecharge.safety.Interlock;
import org.safecharge.safety.InterlockStatus;
import org.safecharge.safety.ModelSource;
import org.safecharge.safety.Trip;

/** The interlock's state as HTTP and MQTT both publish it. */
public final class StatusJson {
  private static final ObjectMapper MAPPER = new ObjectMapper();

  private StatusJson() {}

  public static Map<String, Object> of(
      Interlock interlock, boolean simulated, InterlockStatus status) {
    Bench bench = interlock.model();
    ModelSource source = interlock.modelSource();
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("state", status.state().toString());
    json.put("bench", bench.name());
    json.put("simulated", simulated);
    json.put("limit", status.limitEmr());
    json.put("levels", status.levels().toMap(bench));
    Certificate certificate = status.certificate();
    if (certificate != null) {
      json.put("peak", certificate.peak());
    }
    json.putAll(SurveyedBound.fields(bench));
    json.put(
        "modelSource",
        Map.of("kind", source.kind().toString(), "description", source.description()));
    Trip trip = status.trip();
    if (trip != null) {
      json.put("trip", Map.of("cause", causeName(trip.cause()), "reason", trip.reason()));
    }
    json.put("alarms", status.alarms());
    json.put("devices", status.devices());
    return json;
  }

  static String causeName(Trip.Cause cause) {
    return cause.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  static String text(Map<String, Object> json) {
    return MAPPER.valueToTree(json).toString();
  }
}
