package org.safecharge.files.budget;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.safecharge.files.document.Areas;
import org.safecharge.files.document.Fields;
import org.safecharge.files.document.Ids;
import org.safecharge.files.document.Quantities;
import org.safecharge.files.document.Range;
import org.safecharge.files.document.Value;
import org.safecharge.model.Area;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Point;
import org.safecharge.plan.budget.Receiver;
import org.safecharge.plan.budget.Stay;
import org.safecharge.plan.budget.Trajectories;

/** Reads the nodes of a budget file, which stand still, follow a path or move at random. */
final class ReceiverReader {
  static final int MAX_NODES = 100_000;
  private static final int MAX_STAYS = 1_000_000;
  private static final int MAX_RANDOM_STAYS = 1000;
  private static final String WALK = "random-walk";
  private static final List<String> KEYS =
      List.of("id", "x", "y", "demand", "stays", "path", "mobile");
  private static final List<String> TIMED_KEYS = List.of("x", "y", "time");

  private final Ids ids = new Ids("node");
  private final OptionalDouble precisionM;
  private final @Nullable Function<Point, List<Stay>> mobility;
  private int stays;

  ReceiverReader(Fields file) {
    precisionM = file.number("precision", Quantities::metres, Range.POSITIVE);
    mobility = file.optional("mobility").map(ReceiverReader::mobility).orElse(null);
  }

  List<Receiver> read(List<Value> items) {
    List<Receiver> nodes = new ArrayList<>();
    for (Value item : items) {
      Fields node = item.fields("a node", KEYS);
      String id = ids.add(node.required("id"));
      Receiver receiver =
          new Receiver(
              id,
              node.required("demand").number(Quantities::number, Range.NOT_NEGATIVE),
              staysOf(node));
      stays += receiver.stays().size();
      if (stays > MAX_STAYS) {
        throw item.error("the nodes have more than the limit of " + MAX_STAYS + " stays in all");
      }
      nodes.add(receiver);
    }
    return nodes;
  }

  private List<Stay> staysOf(Fields node) {
    Optional<Value> listed = node.optional("stays");
    Optional<Value> path = node.optional("path");
    boolean placed = node.optional("x").isPresent() || node.optional("y").isPresent();
    if (Stream.of(placed, listed.isPresent(), path.isPresent()).filter(given -> given).count()
        > 1) {
      throw node.error("a node has x and y, or stays, or a path, but only one of them");
    }
    if (listed.isPresent()) {
      return listed.get().oneOrMore(Trajectories.MOST_STAYS).stream()
          .map(item -> item.fields("a stay", TIMED_KEYS))
          .map(stay -> new Stay(stay.position(), time(stay, Range.POSITIVE)))
          .toList();
    }
    if (path.isPresent()) {
      return along(path.get());
    }
    boolean mobile = node.optional("mobile").map(Value::flag).orElse(mobility != null);
    if (!mobile) {
      return List.of(new Stay(node.position(), 1));
    }
    if (mobility == null) {
      throw node.required("mobile")
          .error("a mobile node needs the file's mobility, or stays or a path of its own");
    }
    return mobility.apply(node.position());
  }

  private List<Stay> along(Value path) {
    List<Trajectories.Waypoint> waypoints = new ArrayList<>();
    for (Value item : path.items(Trajectories.MOST_STAYS)) {
      Fields fields = item.fields("a waypoint", TIMED_KEYS);
      double time = time(fields, Range.ANY);
      if (!waypoints.isEmpty() && time <= waypoints.get(waypoints.size() - 1).time()) {
        throw fields.required("time").mustBe("later than the waypoint before");
      }
      waypoints.add(new Trajectories.Waypoint(fields.position(), time));
    }
    if (waypoints.size() < 2) {
      throw path.error("a path needs at least two waypoints");
    }
    double radiusM =
        precisionM.orElseThrow(
            () ->
                path.error(
                    "a path needs the file's precision, the radius of the circles that cover it"));
    try {
      return Trajectories.along(waypoints, radiusM);
    } catch (BadInputException e) {
      throw new BadInputException(path.place() + ": " + e.getMessage(), e);
    }
  }

  private static double time(Fields fields, Range range) {
    return fields.required("time").number(Quantities::number, range);
  }

  private static Function<Point, List<Stay>> mobility(Value section) {
    Fields fields =
        section.fields("the mobility", List.of("model", "area", "stays", "stepLength", "seed"));
    String model =
        fields.required("model").oneOf("mobility model", List.of("random-waypoint", WALK));
    Area area = Areas.read(fields.required("area"), "the area");
    int count = fields.required("stays").whole(1, MAX_RANDOM_STAYS);
    SplittableRandom random =
        new SplittableRandom(
            fields.optional("seed").map(seed -> seed.whole(0, Integer.MAX_VALUE)).orElse(1));
    if (model.equals(WALK)) {
      double stepM = fields.required("stepLength").number(Quantities::metres, Range.POSITIVE);
      return start -> Trajectories.randomWalk(start, area, count, stepM, random);
    }
    if (fields.optional("stepLength").isPresent()) {
      throw fields.required("stepLength").error("only " + WALK + " has a stepLength");
    }
    return start -> Trajectories.randomWaypoint(start, area, count, random);
  }
}
