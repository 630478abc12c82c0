package org.safecharge.daemon.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import org.safecharge.daemon.Daemon;
import org.safecharge.daemon.run.Guidance;
import org.safecharge.daemon.run.PendingPrompts;
import org.safecharge.daemon.run.RunQueue;
import org.safecharge.operator.Prompt;

/** The queue, the active run's progress and the prompt that waits. */
final class QueueJson {
  private QueueJson() {}

  static ObjectNode of(Daemon daemon) {
    RunQueue.Snapshot queue = daemon.runs().snapshot();
    RunQueue.Active active = queue.active();
    ObjectNode json =
        Json.object().put("held", queue.held()).put("awaitsReset", daemon.runs().awaitsReset());
    json.set(
        "active",
        active == null
            ? null
            : active(active).put("waitingFor", daemon.guidance().waitingFor().orElse(null)));
    json.set("waiting", Json.of(queue.waiting()));
    return json.set(
        "prompt", daemon.prompts().pending().map(pending -> guided(pending, daemon)).orElse(null));
  }

  private static JsonNode guided(PendingPrompts.Pending pending, Daemon daemon) {
    Prompt prompt = pending.prompt();
    return prompt(pending)
        .put("instruction", Guidance.instruction(prompt))
        .put("takesReading", PendingPrompts.takesReading(prompt))
        .put("takesDbm", daemon.prompts().antennaGainDbi(prompt) != null)
        .put("pointsLeft", daemon.guidance().pointsLeft(prompt).orElse(null))
        .set("directions", Json.of(daemon.guidance().directions(prompt)));
  }

  private static ObjectNode active(RunQueue.Active active) {
    return Json.object()
        .put("run", active.runId())
        .put("experiment", active.experiment())
        .put("step", active.step())
        .put("done", active.done())
        .put("total", active.total())
        .put("secondsLeft", active.timeLeft() == null ? null : active.timeLeft().toSeconds());
  }

  static ObjectNode prompt(PendingPrompts.Pending pending) {
    Prompt prompt = pending.prompt();
    ObjectNode json = Json.object().put("id", pending.id()).put("text", prompt.text());
    if (prompt instanceof Prompt.SetFoil foil) {
      json.put("kind", "set-foil")
          .put("charger", foil.chargerId())
          .put("level", foil.targetLevel());
      return foil.measuredLevel() == null ? json : json.put("measured", foil.measuredLevel());
    }
    if (prompt instanceof Prompt.SetSwitch change) {
      return json.put("kind", "set-switch").put("on", change.on());
    }
    if (prompt instanceof Prompt.MoveMeter move) {
      if (move.heightM() != null) {
        json.put("z", move.heightM());
      }
      return json.put("kind", "move-meter").set("at", Json.at(move.to()));
    }
    if (prompt instanceof Prompt.MoveNode move) {
      return json.put("kind", "move-node").set("at", Json.at(move.to()));
    }
    if (prompt instanceof Prompt.TypeReading reading) {
      return json.put("kind", "type-reading").set("at", Json.at(reading.at()));
    }
    return json.put("kind", "confirm");
  }
}
