package org.safecharge.daemon.http;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.config.RoutesConfig;
import io.javalin.http.ConflictResponse;
import io.javalin.http.Context;
import java.time.Duration;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.safecharge.daemon.Daemon;
import org.safecharge.exposure.Estimate;
import org.safecharge.exposure.ExposureMap;
import org.safecharge.model.Area;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Bench;
import org.safecharge.model.Levels;
import org.safecharge.model.Point;

/**
 * The bound that certificates now rest on, as a grid of values, for a page that cannot work it out.
 */
final class MapRoutes {
  private static final double MIN_STEP_M = 0.04;
  private static final int MAX_STEPS = 160;
  private static final double BORDER_M = 0.4;

  private final Daemon daemon;
  private final ConcurrencyLimiter gate = new ConcurrencyLimiter(1, Duration.ofSeconds(2), "maps");
  // Guarded by the gate. Other levels under the same model cost little.
  private @Nullable ExposureMap latest;

  MapRoutes(Daemon daemon) {
    this.daemon = daemon;
  }

  void addTo(RoutesConfig routes) {
    routes.get("/api/map", gate.around(this::sendMap));
  }

  /** Tells a page that the model has changed where its sectors do not show it. */
  static String revision(Bench model) {
    return Integer.toHexString(model.chargers().hashCode());
  }

  private void sendMap(Context request) {
    Bench model = daemon.interlock().model();
    Levels levels = levels(request.queryParam("levels"), model);
    if (!model.hasSurvey()) {
      throw new ConflictResponse("the bench has no survey; /api/bench gives its whole model");
    }
    if (latest == null || !latest.bench().equals(model)) {
      latest = new ExposureMap(model);
    }
    Json.send(request, grid(latest, levels));
  }

  private static ObjectNode grid(ExposureMap map, Levels levels) {
    Bench model = map.bench();
    double keepOutM =
        model.chargers().stream()
            .mapToDouble(charger -> charger.model().keepOutM())
            .max()
            .orElseThrow();
    Area area = Area.around(model).grownBy(keepOutM + BORDER_M);
    double stepM =
        MIN_STEP_M * Math.ceil(Math.max(area.widthM(), area.heightM()) / MAX_STEPS / MIN_STEP_M);
    Point first =
        new Point(stepM * Math.floor(area.minX() / stepM), stepM * Math.floor(area.minY() / stepM));
    int columns = (int) Math.ceil((area.maxX() - first.x()) / stepM) + 1;
    int rows = (int) Math.ceil((area.maxY() - first.y()) / stepM) + 1;
    ObjectNode json =
        Json.at(first)
            .put("step", stepM)
            .put("columns", columns)
            .put("rows", rows)
            .put("revision", revision(model));
    json.setAll(Json.boundKind(model));
    ArrayNode expected = json.putArray("expected");
    ArrayNode bound = json.putArray("bound");
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < columns; column++) {
        Estimate estimate =
            map.at(levels, new Point(first.x() + column * stepM, first.y() + row * stepM));
        expected.add((float) estimate.expected());
        bound.add((float) estimate.bound());
      }
    }
    return json;
  }

  private static Levels levels(@Nullable String text, Bench model) {
    String wanted =
        "levels must be "
            + model.chargers().size()
            + " numbers from 0 to 1, between commas, in the order of /api/bench";
    try {
      Levels levels =
          Levels.of(
              Arrays.stream(Objects.requireNonNullElse(text, "").split(",", -1))
                  .mapToDouble(Double::parseDouble)
                  .toArray());
      levels.requireSize(model.chargers().size());
      return levels;
    } catch (IllegalArgumentException | BadInputException e) {
      throw new BadInputException(wanted, e);
    }
  }
}
