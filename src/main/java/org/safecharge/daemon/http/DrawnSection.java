package org.safecharge.daemon.http;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.Context;
import io.javalin.http.NotFoundResponse;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.safecharge.report.Figure;

/**
 * A part of a run's report, drawn for the console.
 *
 * @param revision changes whenever the drawings would
 */
record DrawnSection(String revision, List<String> sentences, List<Figure> figures) {
  /** Each figure's address is its number under {@code path}. */
  void send(Context request, String path) {
    ObjectNode json = Json.object().put("revision", revision);
    json.set("sentences", Json.of(sentences));
    ArrayNode list = json.putArray("figures");
    for (Figure figure : figures) {
      list.add(
          Json.object()
              .put("heading", figure.heading())
              .put("caption", figure.caption())
              .put("url", path + "/" + (list.size() + 1)));
    }
    Json.send(request, json);
  }

  /** Never draws, since a browser's few connections must not all wait while STOP needs one. */
  static void sendFigure(Context request, @Nullable DrawnSection drawn, String topic) {
    long number = PathNumber.of(request, "figure");
    if (drawn == null || number < 1 || number > drawn.figures().size()) {
      throw new NotFoundResponse("there is no such figure; ask for the run's " + topic + " first");
    }
    request
        .header(RequestGuard.POLICY_HEADER, RunRoutes.REPORT_POLICY)
        .contentType("image/svg+xml; charset=utf-8")
        .result(drawn.figures().get((int) number - 1).svg().getBytes(StandardCharsets.UTF_8));
  }
}
