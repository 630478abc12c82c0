package org.safecharge.cli.terminal;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.safecharge.experiment.history.HeightProfile;
import org.safecharge.experiment.history.Judgement;
import org.safecharge.experiment.history.SweepPoint;

/** A judged sweep as commands print it. */
public final class JudgementJson {
  private JudgementJson() {}

  public static Map<String, @Nullable Object> of(Judgement judgement) {
    SweepPoint highest = judgement.highest();
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("verdict", judgement.verdict());
    putHighest(json, highest);
    json.put("points", judgement.points());
    json.put("missing", judgement.missing());
    json.put("limit", judgement.limitEmr());
    json.put("uncertainty", judgement.uncertainty());
    json.put("excluded", judgement.excluded());
    json.put("reasons", judgement.reasons());
    HeightProfile heights = judgement.heights();
    if (heights != null) {
      json.put("z", highest == null ? null : highest.heightM());
      json.put("layers", heights.layers().stream().map(JudgementJson::layer).toList());
      json.put("worstAverage", heights.worstAverage());
    }
    return json;
  }

  private static Map<String, @Nullable Object> layer(HeightProfile.Layer layer) {
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("z", layer.heightM());
    putHighest(json, layer.highest());
    json.put("points", layer.points());
    json.put("missing", layer.missing());
    return json;
  }

  private static void putHighest(Map<String, @Nullable Object> json, @Nullable SweepPoint highest) {
    json.put("max", highest == null ? null : Objects.requireNonNull(highest.emr()).value());
    json.put("x", highest == null ? null : highest.point().x());
    json.put("y", highest == null ? null : highest.point().y());
  }
}
