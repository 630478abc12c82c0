package org.safecharge.files.bench;

import java.nio.file.Path;
import java.util.List;
import org.safecharge.files.document.Areas;
import org.safecharge.files.document.Document;
import org.safecharge.files.document.Draft;
import org.safecharge.files.document.Fields;
import org.safecharge.files.document.Ids;
import org.safecharge.files.document.Quantities;
import org.safecharge.files.document.Range;
import org.safecharge.files.document.Value;
import org.safecharge.model.ChargerModel;
import org.safecharge.plan.placement.Exclusion;
import org.safecharge.plan.placement.PlacementProblem;

/** The file of the {@code place} command: a bench with {@code placement} for its chargers. */
public record PlacementFile(PlacementProblem problem, BenchTemplate template) {
  private static final int MAX_EXCLUSIONS = 1000;
  private static final List<String> KEYS =
      List.of(
          "version",
          "name",
          "limit",
          "margin",
          "ambient",
          "model",
          "placement",
          "nodes",
          "meters",
          "devices",
          "master",
          "mqtt");

  /** Anything wrong is a {@link BadInputException} with file, line and cause. */
  public static PlacementFile read(Path path) {
    Value root = Document.parse(Document.text(path), path.toString());
    Document.refuseKey(root, "chargers", "a bench", "a placement");
    Document.refuseKey(root, "steps", "an experiment", "a placement");
    Document.refuseKey(root, "sites", "a budget problem (for the allocate command)", "a placement");
    Fields file = root.fields("the placement file", KEYS);
    Fields placement =
        file.required("placement")
            .fields("the placement", List.of("count", "area", "exclude", "minSpacing", "wiring"));
    int count = placement.required("count").whole(1, PlacementProblem.MOST_CHARGERS);
    Value model = file.required("model");
    ChargerModel chargerModel =
        ModelValues.DEFAULTS.overlaidBy(model).complete("c1", model.place());
    file.required("nodes").oneOrMore(Integer.MAX_VALUE);
    List<Value> wiring = placement.items("wiring", count);
    wiring.forEach(item -> item.fields("a charger's wiring", BenchTemplate.WIRING_KEYS));
    Draft bench = Draft.copyOf(root).renaming("placement", "chargers").with("chargers", List.of());
    BenchTemplate template =
        new BenchTemplate(bench.with("name", Ids.nameOf(file, path.toString())), wiring, path);
    return new PlacementFile(
        new PlacementProblem(
            template.checked(),
            chargerModel,
            count,
            Areas.read(placement.required("area"), "the area"),
            placement.items("exclude", MAX_EXCLUSIONS).stream()
                .map(PlacementFile::exclusion)
                .toList(),
            placement.number("minSpacing", Quantities::metres, Range.NOT_NEGATIVE).orElse(0)),
        template);
  }

  private static Exclusion exclusion(Value item) {
    if (item.peek("x").filter(x -> x.content() instanceof Value.Sequence).isPresent()) {
      return new Exclusion.Rectangle(Areas.read(item, "an excluded rectangle"));
    }
    Fields circle = item.fields("an excluded circle", List.of("x", "y", "radius"));
    return new Exclusion.Circle(
        circle.position(), circle.required("radius").number(Quantities::metres, Range.POSITIVE));
  }
}
