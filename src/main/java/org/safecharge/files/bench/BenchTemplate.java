package org.safecharge.files.bench;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.safecharge.files.document.Document;
import org.safecharge.files.document.Draft;
import org.safecharge.files.document.Markup;
import org.safecharge.files.document.Value;
import org.safecharge.model.BadInputException;
import org.safecharge.model.Bench;
import org.safecharge.model.Charger;
import org.safecharge.model.ChargerModel;
import org.safecharge.model.Point;

/**
 * A bench file that lacks only its chargers: what a placement or budget file says of the limit, the
 * model, the nodes, the meters and the devices, kept as the user wrote it.
 */
public final class BenchTemplate {
  static final List<String> WIRING_KEYS = List.of("switch", "attenuator");

  private static final List<String> BROKER_FILE_KEYS =
      List.of("passwordFile", "caFile", "certFile", "keyFile");

  private final Value root;
  private final List<Value> wiring;
  private final Path source;

  /** {@code wiring} holds, for the first chargers in turn, a mapping with their wiring keys. */
  public BenchTemplate(Draft bench, List<Value> wiring, Path source) {
    this.root = bench.named(Document.ROOT_NAME);
    this.wiring = wiring;
    this.source = source;
  }

  /** Has the bench reader check every key, with stand-ins for the chargers. */
  public Bench checked() {
    ChargerModel any = ChargerModel.disc(1, 1, 1);
    List<Charger> standIns =
        IntStream.rangeClosed(1, Math.max(1, wiring.size()))
            .mapToObj(number -> new Charger(standInId(number), new Point(0, 0), 0, any))
            .toList();
    return BenchFile.parse(Markup.onOriginalLines(with(standIns)), source.toString())
        .bench()
        .withChargers(List.of());
  }

  private String standInId(int number) {
    Optional<Value> own =
        number <= wiring.size() ? wiring.get(number - 1).peek("id") : Optional.empty();
    return own.map(Value::text).orElse("c" + number);
  }

  /** Refuses, before any long work, a file that {@link #write} could not or should not write. */
  public void requireWritable(Path file) {
    Path folder = file.toAbsolutePath().getParent();
    if (folder == null || !Files.isDirectory(folder) || Files.isDirectory(file)) {
      throw new BadInputException(file + ": the bench must be a file in a folder that exists");
    }
    try {
      if (Files.exists(file) && Files.isSameFile(file, source)) {
        throw new BadInputException(file + ": the bench would overwrite the file it is made from");
      }
    } catch (IOException e) {
      throw cannotWrite(file, e);
    }
  }

  /** Writes JSON if the name ends in {@code .json}, and otherwise YAML. */
  public void write(List<Charger> chargers, Path file) {
    requireWritable(file);
    boolean json = file.toString().toLowerCase(Locale.ROOT).endsWith(".json");
    try {
      Value bench = movedTo(file, with(chargers));
      Files.writeString(file, json ? Markup.json(bench) : Markup.yaml(bench));
    } catch (IOException e) {
      throw cannotWrite(file, e);
    }
  }

  /**
   * The broker's files are named relative to the bench, so another folder needs their full paths.
   */
  private Value movedTo(Path file, Value bench) {
    Path from = source.toAbsolutePath().normalize();
    Optional<Value> mqtt = bench.peek("mqtt");
    if (mqtt.isEmpty()
        || Objects.equals(from.getParent(), file.toAbsolutePath().normalize().getParent())) {
      return bench;
    }
    Draft moved = Draft.copyOf(mqtt.get());
    for (String key : BROKER_FILE_KEYS) {
      mqtt.get()
          .peek(key)
          .ifPresent(path -> moved.with(key, from.resolveSibling(path.text()).toString()));
    }
    return Draft.copyOf(bench).with("mqtt", moved).named(Document.ROOT_NAME);
  }

  private static BadInputException cannotWrite(Path file, IOException cause) {
    String reason =
        cause instanceof AccessDeniedException ? "permission denied" : cause.getMessage();
    return new BadInputException(file + ": cannot write the bench: " + reason, cause);
  }

  private Value with(List<Charger> chargers) {
    List<Draft> items = new ArrayList<>();
    for (Charger charger : chargers) {
      Draft item =
          new Draft(root.place())
              .at(charger.id(), charger.position())
              .with("heading", charger.headingDeg());
      items.add(
          items.size() < wiring.size() ? item.taking(wiring.get(items.size()), WIRING_KEYS) : item);
    }
    return Draft.copyOf(root).with("chargers", items).named(Document.ROOT_NAME);
  }
}
