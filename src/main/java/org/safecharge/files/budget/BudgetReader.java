package org.safecharge.files.budget;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.safecharge.files.bench.BenchTemplate;
import org.safecharge.files.bench.ModelValues;
import org.safecharge.files.document.Areas;
import org.safecharge.files.document.Document;
import org.safecharge.files.document.Draft;
import org.safecharge.files.document.Fields;
import org.safecharge.files.document.Ids;
import org.safecharge.files.document.Quantities;
import org.safecharge.files.document.Range;
import org.safecharge.files.document.Spelling;
import org.safecharge.files.document.Value;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.ChargerModel;
import org.safecharge.plan.budget.BudgetProblem;
import org.safecharge.plan.budget.GridRefinement;
import org.safecharge.plan.budget.PowerLevels;
import org.safecharge.plan.budget.Receiver;
import org.safecharge.plan.budget.Reconfiguration;
import org.safecharge.plan.budget.Site;

/** Reads one budget file. */
final class BudgetReader {
  private static final int MAX_SITES = 10_000;
  private static final int USUAL_FINEST = 20;
  private static final List<String> OWN_KEYS =
      List.of(
          "step",
          "maxLevel",
          "budget",
          "level",
          "sites",
          "grid",
          "mobility",
          "precision",
          "reconfigure");
  private static final List<String> LIMIT_KEYS =
      List.of("margin", "ambient", "meters", "devices", "master", "mqtt");
  private static final List<String> KEYS =
      Stream.of(List.of("version", "name", "limit", "model", "nodes"), OWN_KEYS, LIMIT_KEYS)
          .flatMap(List::stream)
          .toList();
  private static final List<String> MODEL_KEYS =
      List.of(
          "alpha",
          "beta",
          "threshold",
          "range",
          "sector",
          "leakage",
          "keepOut",
          "shoulders",
          "emrPerPower");
  private static final List<String> SITE_KEYS =
      List.of("id", "x", "y", "heading", "level", "switch", "attenuator");

  private final Path path;
  private final @Nullable Double limitEmr;
  private final Value root;
  private final Fields file;
  private final PowerLevels levels;

  /** The model as a bench has it: for the highest level, and with a range. */
  private final Draft benchModel;

  BudgetReader(Path path, @Nullable Double limitEmr) {
    this.path = path;
    this.limitEmr = limitEmr;
    root = Document.parse(Document.text(path), path.toString());
    Document.refuseKey(root, "chargers", "a bench", "a budget");
    Document.refuseKey(root, "steps", "an experiment", "a budget");
    Document.refuseKey(
        root, "placement", "a placement problem (for the place command)", "a budget");
    file = root.fields("the budget file", KEYS);
    Fields model = file.required("model").fields("the model", MODEL_KEYS);
    levels =
        new PowerLevels(
            file.required("step").number(Quantities::number, Range.POSITIVE),
            file.required("maxLevel").whole(1, PowerLevels.MOST_LEVELS),
            file.required("budget").number(Quantities::number, Range.NOT_NEGATIVE),
            model.required("threshold").number(Quantities::number, Range.POSITIVE));
    benchModel = benchModel(model);
  }

  private Draft benchModel(Fields model) {
    double alpha = model.required("alpha").number(Quantities::number, Range.POSITIVE);
    double betaM = model.required("beta").number(Quantities::metres, Range.POSITIVE);
    try {
      ChargerModel full = levels.disc(alpha, betaM);
      Draft draft =
          Draft.copyOf(file.required("model"))
              .without(List.of("threshold"))
              .with("alpha", full.alpha());
      return model.optional("range").isPresent() ? draft : draft.with("range", full.rangeM());
    } catch (IllegalArgumentException e) {
      throw new BadInputException(
          file.required("model").place() + ": alpha, step and threshold give no usable range", e);
    }
  }

  BudgetFile read() {
    String name = Ids.nameOf(file, path.toString());
    Value section = benchModel.named("model");
    ChargerModel model = ModelValues.DEFAULTS.overlaidBy(section).complete("c1", section.place());
    GridRefinement grid = file.optional("grid").map(value -> grid(value, model)).orElse(null);
    List<Value> siteItems = grid == null ? file.required("sites").oneOrMore(MAX_SITES) : List.of();
    List<Site> sites = sites(siteItems, model);
    ReceiverReader receivers = new ReceiverReader(file);
    List<Receiver> nodes =
        receivers.read(file.required("nodes").oneOrMore(ReceiverReader.MAX_NODES));
    Reconfiguration change =
        file.optional("reconfigure")
            .map(value -> reconfiguration(value, sites, nodes, receivers))
            .orElse(null);
    if (limitEmr == null && file.optional("limit").isEmpty()) {
      refuse(LIMIT_KEYS, "means nothing without a limit; give one in the file or with --limit");
      return new BudgetFile(new BudgetProblem(levels, sites, nodes, null, 1), change, grid, null);
    }
    BenchTemplate template =
        template(name, change == null ? nodes : change.applyTo(nodes), siteItems);
    Bench bench = template.checked();
    return new BudgetFile(
        new BudgetProblem(levels, sites, nodes, bench.limit(), bench.emrPerPower()),
        change,
        grid,
        template);
  }

  private void refuse(List<String> keys, String reason) {
    for (String key : keys) {
      if (file.optional(key).isPresent()) {
        throw file.required(key).error(key + " " + reason);
      }
    }
  }

  private BenchTemplate template(String name, List<Receiver> nodes, List<Value> sites) {
    Draft bench =
        Draft.copyOf(root)
            .renaming(sites.isEmpty() ? "grid" : "sites", "chargers")
            .without(OWN_KEYS)
            .with("name", name)
            .with("model", benchModel)
            .with("chargers", List.of())
            .with(
                "nodes",
                nodes.stream()
                    .map(node -> new Draft(root.place()).at(node.id(), node.position()))
                    .toList());
    return new BenchTemplate(limitEmr == null ? bench : bench.with("limit", limitEmr), sites, path);
  }

  private List<Site> sites(List<Value> items, ChargerModel model) {
    int usualLevel = level(file, levels.maxLevel());
    Ids ids = new Ids("site");
    List<Site> sites = new ArrayList<>();
    for (Value item : items) {
      Fields site = item.fields("a site", SITE_KEYS);
      String id = ids.add(site.required("id"));
      double headingDeg =
          isDirectional(model) || site.optional("heading").isPresent()
              ? site.required("heading").number(Quantities::degrees, Range.ANY)
              : 0;
      sites.add(
          new Site(new Charger(id, site.position(), headingDeg, model), level(site, usualLevel)));
    }
    return sites;
  }

  private static boolean isDirectional(ChargerModel model) {
    return model.lobes().get(0).sectorDeg() < 360;
  }

  private int level(Fields owner, int otherwise) {
    return owner
        .optional("level")
        .map(value -> value.whole(1, levels.maxLevel()))
        .orElse(otherwise);
  }

  private GridRefinement grid(Value section, ChargerModel model) {
    refuse(List.of("sites", "level", "reconfigure"), "cannot go with a grid");
    if (isDirectional(model)) {
      throw section.error(
          "a grid's sites have no headings, so the model cannot have a sector; list sites, or use place");
    }
    Fields grid = section.fields("the grid", List.of("area", "tolerance", "finest"));
    return new GridRefinement(
        Areas.read(grid.required("area"), "the area"),
        model,
        grid.number("tolerance", Quantities::number, Range.NOT_NEGATIVE).orElse(-1),
        grid.optional("finest")
            .map(value -> value.whole(1, GridRefinement.FINEST))
            .orElse(USUAL_FINEST));
  }

  private Reconfiguration reconfiguration(
      Value section, List<Site> sites, List<Receiver> nodes, ReceiverReader receivers) {
    Fields fields =
        section.fields(
            "the reconfiguration", List.of("leave", "join", "levels", "maxCost", "trigger"));
    Set<String> nodeIds =
        nodes.stream().map(Receiver::id).collect(Collectors.toCollection(LinkedHashSet::new));
    Set<String> leave = new HashSet<>();
    for (Value id : fields.items("leave", ReceiverReader.MAX_NODES)) {
      leave.add(known(id.text(), nodeIds, "node", id));
    }
    return new Reconfiguration(
        leave,
        receivers.read(fields.items("join", ReceiverReader.MAX_NODES)),
        fields.optional("levels").map(value -> presentLevels(value, sites)).orElse(null),
        fields.required("maxCost").number(Quantities::number, Range.NOT_NEGATIVE),
        fields.number("trigger", Quantities::fraction, Range.NOT_NEGATIVE).orElse(0));
  }

  private List<Integer> presentLevels(Value section, List<Site> sites) {
    Map<String, Integer> byId = new LinkedHashMap<>();
    sites.forEach(site -> byId.put(site.charger().id(), 0));
    for (Value entry : section.entries().values()) {
      byId.put(
          known(entry.name(), byId.keySet(), "site", entry), entry.whole(0, levels.maxLevel()));
    }
    if (byId.values().stream().mapToInt(Integer::intValue).sum()
        > levels.levelsIn(levels.budget())) {
      throw section.error("these levels take more than the budget");
    }
    return List.copyOf(byId.values());
  }

  private static String known(String id, Set<String> ids, String kind, Value where) {
    if (!ids.contains(id)) {
      throw where.error(
          "there is no " + kind + " " + Spelling.quote(id) + Spelling.suggest(id, ids));
    }
    return id;
  }
}
