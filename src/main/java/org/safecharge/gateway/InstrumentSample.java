package org.safecharge.gateway;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import org.safecharge.model.Censoring;
import org.safecharge.model.Reading;

/** One reading on its way to the broker. */
public record InstrumentSample(
    Reading.Kind kind, String sourceId, Censoring censoring, double value, String unit) {
  String topic(String benchName) {
    boolean fromNode = kind == Reading.Kind.NODE_POWER;
    return "safecharge/"
        + benchName
        + (fromNode ? "/node/" : "/meter/")
        + sourceId
        + (fromNode ? "/power" : "/emr");
  }

  /** A reading that is out of range has no value, lest anyone take it for zero. */
  String payload(long seq, Instant takenAt) {
    ObjectNode json = com.fasterxml.jackson.databind.node.JsonNodeFactory.instance.objectNode();
    if (censoring == Censoring.EXACT) {
      json.put("value", value).put("unit", unit);
    } else {
      json.put("range", censoring == Censoring.AT_LEAST ? "over" : "out");
    }
    return json.put("seq", seq).put("ts", takenAt.toString()).toString();
  }
}
