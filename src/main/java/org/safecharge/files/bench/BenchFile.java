package org.safecharge.files.bench;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.safecharge.files.document.Document;
import org.safecharge.files.document.Fields;
import org.safecharge.files.document.Ids;
import org.safecharge.files.document.Quantities;
import org.safecharge.files.document.Range;
import org.safecharge.files.document.Value;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.ChargerModel;
import org.safecharge.model.Limit;
import org.safecharge.model.Meter;
import org.safecharge.model.Node;
import org.safecharge.model.Numbers;

/**
 * Reads a bench from YAML or JSON. Anything wrong is a {@link BadInputException} with file, line
 * and cause.
 */
public final class BenchFile {
  private static final int MAX_CHARGERS = 100_000;
  private static final int MAX_NODES = 500_000;
  private static final int MAX_METERS = 10_000;

  private static final List<String> KEYS =
      List.of(
          "version",
          "name",
          "limit",
          "margin",
          "ambient",
          "height",
          "model",
          "calibration",
          "chargers",
          "nodes",
          "meters",
          "devices",
          "master",
          "mqtt");
  private static final List<String> CHARGER_KEYS =
      List.of("id", "x", "y", "heading", "model", "switch", "attenuator");
  private static final int MAX_ANTENNA_GAIN_DBI = 100;
  private static final List<String> NODE_KEYS = List.of("id", "x", "y");
  private static final List<String> METER_KEYS =
      List.of(
          "id",
          "x",
          "y",
          "staleAfter",
          "uncertainty",
          "ceiling",
          "handheld",
          "antennaGain",
          "positioner");

  private enum Use {
    UNCALIBRATED,
    MODELLED,
    SWITCHED
  }

  private BenchFile() {}

  /** Hardware keys may be left out, but are checked where present. */
  public static BenchSetup read(Path file) {
    return parse(Document.text(file), file.toString(), file, Use.MODELLED);
  }

  /**
   * For a real bench that will be switched: every charger needs a switch, and a simulated
   * calibration is refused.
   */
  public static BenchSetup readWired(Path file) {
    return parse(Document.text(file), file.toString(), file, Use.SWITCHED);
  }

  /** As {@link #read}, but any calibration that the file names is left unread. */
  public static BenchSetup readStated(Path file) {
    return parse(Document.text(file), file.toString(), file, Use.UNCALIBRATED);
  }

  /** As {@link #read}; {@code sourceName} stands for the file in messages. */
  public static BenchSetup parse(String text, String sourceName) {
    return parse(text, sourceName, null, Use.MODELLED);
  }

  private static BenchSetup parse(String text, String source, @Nullable Path path, Use use) {
    boolean needsSwitches = use == Use.SWITCHED;
    Value root = Document.parse(text, source);
    refuseOtherKindsOfFile(root);
    Fields file = root.fields("the bench", KEYS);
    String name = Ids.nameOf(file, source);
    Limit limit = limit(file);
    ModelValues model =
        file.optional("model").map(ModelValues.DEFAULTS::overlaidBy).orElse(ModelValues.DEFAULTS);
    WiringReader wiring = new WiringReader(file, needsSwitches);
    List<Charger> chargers = new ArrayList<>();
    Ids ids = new Ids("charger");
    for (Value item : file.required("chargers").oneOrMore(MAX_CHARGERS)) {
      Fields fields = item.fields("a charger", CHARGER_KEYS);
      String id = ids.add(fields.required("id"));
      ModelValues own = fields.optional("model").map(model::overlaidByCharger).orElse(model);
      chargers.add(charger(id, fields, own.complete(id, item.place())));
      wiring.connect(id, fields);
    }
    Bench bench =
        new Bench(
            name,
            limit,
            model.get("emrPerPower"),
            model.get("utilityPerPower"),
            chargers,
            nodes(file),
            meters(file, wiring));
    NamedCalibration calibration =
        file.optional("calibration")
            .filter(key -> use != Use.UNCALIBRATED)
            .map(
                key ->
                    NamedCalibration.read(
                        key, path, bench, wiring.wiring().heightM(), needsSwitches))
            .orElse(null);
    return new BenchSetup(
        calibration == null ? bench : calibration.refit().envelope(),
        wiring.wiring(),
        text,
        wiring.devicePlaces(),
        path == null ? null : path.toAbsolutePath().normalize(),
        Optional.ofNullable(calibration),
        antennaGainsDbi(file));
  }

  private static Map<String, Double> antennaGainsDbi(Fields file) {
    Map<String, Double> gains = new HashMap<>();
    for (Value item : file.items("meters", MAX_METERS)) {
      Fields meter = item.fields("a meter", METER_KEYS);
      meter
          .optional("antennaGain")
          .ifPresent(
              gain -> {
                double gainDbi =
                    gain.number(
                        text -> Quantities.number(text.replaceFirst("(?i)\\s*dBi$", "")),
                        Range.ANY);
                if (Math.abs(gainDbi) > MAX_ANTENNA_GAIN_DBI) {
                  throw gain.error(
                      "antennaGain must be within " + MAX_ANTENNA_GAIN_DBI + " dBi of 0");
                }
                if (!meter.optional("handheld").map(Value::flag).orElse(false)) {
                  throw gain.error(
                      "antennaGain converts typed readings, so it needs handheld: true");
                }
                gains.put(meter.required("id").text(), gainDbi);
              });
    }
    return gains;
  }

  private static void refuseOtherKindsOfFile(Value root) {
    Document.refuseKey(root, "fits", "a calibration", "a bench");
    Document.refuseKey(root, "steps", "an experiment", "a bench");
    Document.refuseKey(root, "placement", "a placement problem (for the place command)", "a bench");
    Document.refuseKey(root, "sites", "a budget problem (for the allocate command)", "a bench");
  }

  private static Limit limit(Fields file) {
    Limit limit =
        new Limit(
            file.required("limit").number(Quantities::limitEmr, Range.POSITIVE),
            file.number("margin", Quantities::fraction, Range.UNDER_ONE).orElse(0),
            file.number("ambient", Quantities::emr, Range.NOT_NEGATIVE).orElse(0));
    if (limit.ambientEmr() > 0 && limit.allowedEmr() <= 0) {
      throw file.required("ambient").mustBe("under the limit less its margin");
    }
    return limit;
  }

  private static Charger charger(String id, Fields fields, ChargerModel model) {
    OptionalDouble heading = fields.number("heading", Quantities::degrees, Range.ANY);
    if (heading.isEmpty() && model.lobes().get(0).sectorDeg() < 360) {
      throw fields.error(
          "charger "
              + id
              + " has a sector of "
              + Numbers.brief(model.sectorDeg())
              + " degrees, so it needs a heading");
    }
    return new Charger(id, fields.position(), heading.orElse(0), model);
  }

  private static List<Node> nodes(Fields file) {
    Ids ids = new Ids("node");
    List<Node> nodes = new ArrayList<>();
    for (Value item : file.items("nodes", MAX_NODES)) {
      Fields node = item.fields("a node", NODE_KEYS);
      nodes.add(new Node(ids.add(node.required("id")), node.position()));
    }
    return nodes;
  }

  private static List<Meter> meters(Fields file, WiringReader wiring) {
    Ids ids = new Ids("meter");
    List<Meter> meters = new ArrayList<>();
    for (Value item : file.items("meters", MAX_METERS)) {
      Fields fields = item.fields("a meter", METER_KEYS);
      Meter meter =
          new Meter(
              ids.add(fields.required("id")),
              fields.position(),
              fields.optional("staleAfter").map(Value::positiveDuration).orElse(null),
              fields.number("uncertainty", Quantities::uncertainty, Range.NOT_NEGATIVE).orElse(0),
              fields
                  .optional("ceiling")
                  .map(value -> value.number(Quantities::emr, Range.POSITIVE))
                  .orElse(null),
              fields.optional("handheld").map(Value::flag).orElse(false));
      if (meter.handheld() && meter.staleAfter() != null) {
        throw fields
            .required("staleAfter")
            .error(
                "meter "
                    + meter.id()
                    + " is handheld and publishes nothing, so it cannot have staleAfter");
      }
      wiring.mount(meter.id(), fields);
      meters.add(meter);
    }
    return meters;
  }
}
