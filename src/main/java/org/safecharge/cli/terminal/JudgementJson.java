package org.safecharge.cli.terminal;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.safecharge.experiment.history.Judgement;
import org.safecharge.experiment.history.SweepPoint;

/** A judged sweep as commands print it. */
public final class JudgementJson {
  private JudgementJson() {}

  public static Map<String, @Nullable Object> of(Judgement judgement) {
    SweepPoint highest = judgement.highest();
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("verdict", judgement.verdict());
    json.put("max", highest == null ? null : Objects.requireNonNull(highest.emr()).value());
    json.put("x", highest == null ? null : highest.point().x());
    json.put("y", highest == null ? null : highest.point().y());
    json.put("points", judgement.points());
    json.put("missing", judgement.missing());
    json.put("limit", judgement.limitEmr());
    json.put("uncertainty", judgement.uncertainty());
    json.put("excluded", judgement.excluded());
    json.put("reasons", judgement.reasons());
    return json;
  }
}
