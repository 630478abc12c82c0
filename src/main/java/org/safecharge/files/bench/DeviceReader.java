package org.safecharge.files.bench;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.safecharge.files.document.Fields;
import org.safecharge.files.document.Quantities;
import org.safecharge.files.document.Range;
import org.safecharge.files.document.Spelling;
import org.safecharge.files.document.Value;
import org.safecharge.hardware.DriverCatalog;
import org.safecharge.hardware.spi.DriverProvider;
import org.safecharge.hardware.spi.Key;
import org.safecharge.hardware.spi.Setting;
import org.safecharge.hardware.spi.Settings;
import org.safecharge.model.BadInputException;
import org.safecharge.model.DeviceSpec;
import org.safecharge.model.Point;

/** Reads one entry of a bench file's {@code devices}, with the keys that its driver declares. */
public final class DeviceReader {
  private DeviceReader() {}

  public static DeviceSpec read(Value declaration, DriverCatalog drivers) {
    Optional<Value> named = declaration.peek("driver");
    if (named.isEmpty()) {
      throw declaration.error(
          "device "
              + declaration.name()
              + " needs the key \"driver\", but has "
              + declaration.entries().keySet().stream().limit(10).map(Spelling::quote).toList());
    }
    String name =
        named
            .get()
            .oneOf("driver", drivers.all().stream().map(DriverProvider::name).sorted().toList());
    DriverProvider<?> provider = drivers.named(name).orElseThrow();
    List<String> keys =
        Stream.concat(Stream.of("driver"), provider.keys().stream().map(Key::name)).toList();
    Fields fields = declaration.fields("the " + name + " device " + declaration.name(), keys);
    return provider.read(new FieldSettings(fields, keys));
  }

  private record FieldSettings(Fields fields, List<String> keys) implements Settings {
    @Override
    public <T> T get(Key<T> key) {
      if (!keys.contains(key.name())) {
        throw new IllegalArgumentException(
            "the driver reads " + key.name() + ", which is not among its keys()");
      }
      return key.isRequired() || fields.optional(key.name()).isPresent()
          ? key.read(new ValueSetting(fields.required(key.name())))
          : key.defaultValue().orElseThrow();
    }
  }

  private record ValueSetting(Value value) implements Setting {
    @Override
    public String text() {
      return value.text();
    }

    @Override
    public <T> T as(Function<String, T> parser) {
      return value.as(parser);
    }

    @Override
    public boolean flag() {
      return value.flag();
    }

    @Override
    public int whole(int min, int max) {
      return value.whole(min, max);
    }

    @Override
    public double number() {
      return value.as(Quantities::number);
    }

    @Override
    public double metres() {
      return value.number(Quantities::metres, Range.ANY);
    }

    @Override
    public Point point() {
      return value.fields(value.name(), List.of("x", "y")).position();
    }

    @Override
    public List<Setting> items(int maxCount) {
      return value.items(maxCount).stream().<Setting>map(ValueSetting::new).toList();
    }

    @Override
    public Map<String, Setting> entries(List<String> keys) {
      Fields fields = value.fields(value.name(), keys);
      Map<String, Setting> entries = new LinkedHashMap<>();
      keys.forEach(
          key ->
              fields.optional(key).ifPresent(entry -> entries.put(key, new ValueSetting(entry))));
      return entries;
    }

    @Override
    public String oneOf(String what, Collection<String> choices) {
      return value.oneOf(what, choices);
    }

    @Override
    public BadInputException mustBe(String expected) {
      return value.mustBe(expected);
    }

    @Override
    public BadInputException error(String cause) {
      return value.error(cause);
    }
  }
}
