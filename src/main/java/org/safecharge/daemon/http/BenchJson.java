package org.safecharge.daemon.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.safecharge.model.Bench;
import org.safecharge.model.Censoring;
import org.safecharge.model.Charger;
import org.safecharge.model.ChargerModel;
import org.safecharge.model.Limit;
import org.safecharge.model.Meter;
import org.safecharge.model.Point;
import org.safecharge.model.Reading;
import org.safecharge.plan.Planners;
import org.safecharge.plan.Problem;
import org.safecharge.safety.Interlock;

/** A bench's floor and model, which is all that a map is drawn from, and its latest readings. */
final class BenchJson {
  private BenchJson() {}

  static ObjectNode floor(Bench bench) {
    ObjectNode json = Json.object().put("name", bench.name());
    json.setAll(limit(bench.limit()));
    json.put("emrPerPower", bench.emrPerPower());
    json.set("chargers", Json.list(bench.chargers(), BenchJson::charger));
    json.set(
        "nodes", Json.list(bench.nodes(), node -> Json.at(node.position()).put("id", node.id())));
    json.set("meters", Json.list(bench.meters(), BenchJson::meter));
    return json;
  }

  /** The floor, and what can be asked of the bench. */
  static ObjectNode wired(Bench model, Interlock interlock) {
    ObjectNode json = floor(model).put("revision", MapRoutes.revision(model));
    json.setAll(Json.boundKind(model));
    ObjectNode controls = json.putObject("controls");
    for (int i = 0; i < model.chargers().size(); i++) {
      controls.put(
          model.chargers().get(i).id(),
          interlock.hasFoil(i) ? "foil" : interlock.hasAttenuator(i) ? "attenuator" : "switch");
    }
    ObjectNode algorithms = json.putObject("algorithms");
    for (Problem problem : Problem.values()) {
      algorithms.set(problem.toString(), Json.of(Planners.names(problem)));
    }
    return json.set("warnings", Json.of(interlock.leaseWarnings()));
  }

  static ObjectNode limit(Limit limit) {
    return Json.object()
        .put("limit", limit.emr())
        .put("margin", limit.margin())
        .put("ambient", limit.ambientEmr())
        .put("allowed", limit.allowedEmr());
  }

  static JsonNode readings(List<Reading> readings, long nowNanos) {
    return Json.object().set("readings", Json.list(readings, each -> reading(each, nowNanos)));
  }

  private static JsonNode reading(Reading reading, long nowNanos) {
    boolean fromNode = reading.kind() == Reading.Kind.NODE_POWER;
    Point position = reading.position();
    boolean hasNoValue = reading.censoring() == Censoring.AT_LEAST && reading.value() == 0;
    return (position == null ? Json.object() : Json.at(position))
        .put("kind", fromNode ? "node" : "meter")
        .put("id", reading.sourceId())
        .put("value", hasNoValue ? null : Double.valueOf(reading.value()))
        .put("unit", fromNode ? "mW" : "uW/cm2")
        .put("censoring", Json.word(reading.censoring()))
        .put("freshness", Json.word(reading.freshness()))
        .put("ageSeconds", TimeUnit.NANOSECONDS.toMillis(nowNanos - reading.receivedNanos()) / 1e3);
  }

  private static JsonNode charger(Charger charger) {
    ChargerModel model = charger.model();
    return Json.at(charger.position())
        .put("id", charger.id())
        .put("heading", charger.headingDeg())
        .put("alpha", model.alpha())
        .put("beta", model.betaM())
        .put("range", model.rangeM())
        .put("keepOut", model.keepOutM())
        .put("echo", model.echo())
        .set(
            "lobes",
            Json.list(
                model.lobes(),
                lobe -> Json.object().put("sector", lobe.sectorDeg()).put("share", lobe.share())));
  }

  private static JsonNode meter(Meter meter) {
    Duration staleAfter = meter.staleAfter();
    return Json.at(meter.position())
        .put("id", meter.id())
        .put("handheld", meter.handheld())
        .put(
            "staleAfterSeconds",
            staleAfter == null ? null : Double.valueOf(staleAfter.toMillis() / 1e3));
  }
}
