package org.safecharge.hardware;

import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.safecharge.hardware.spi.DriverProvider;
import org.safecharge.model.BadInputException;
import org.safecharge.model.DeviceSpec;

/** The drivers that {@link ServiceLoader} finds: the product's own, then those in a lab's jars. */
public final class DriverCatalog {
  /** The environment variable that lists jars, or folders of jars, separated as in {@code PATH}. */
  public static final String PATH_VARIABLE = "SAFECHARGE_DRIVERS";

  private static @Nullable DriverCatalog installed;

  private final Map<String, DriverProvider<?>> byName = new LinkedHashMap<>();
  private final Map<Class<?>, DriverProvider<?>> bySpecType = new HashMap<>();

  private DriverCatalog() {}

  /** The drivers of this process. They are loaded when first asked for. */
  public static synchronized DriverCatalog installed() {
    if (installed == null) {
      installed = load(Objects.requireNonNullElse(System.getenv(PATH_VARIABLE), ""));
    }
    return installed;
  }

  /** The drivers on the class path and on {@code path}, which is as in {@link #PATH_VARIABLE}. */
  static DriverCatalog load(String path) {
    // Never closed, since drivers load more of their classes for as long as they run.
    ClassLoader loader = new URLClassLoader(jarsOn(path), DriverCatalog.class.getClassLoader());
    DriverCatalog catalog = new DriverCatalog();
    try {
      for (DriverProvider<?> provider : ServiceLoader.load(DriverProvider.class, loader)) {
        catalog.add(provider);
      }
    } catch (ServiceConfigurationError | LinkageError e) {
      throw new BadInputException(
          "a driver cannot be loaded; check "
              + PATH_VARIABLE
              + ", and build the driver against this version: "
              + e
              + (e.getCause() == null ? "" : ": " + e.getCause()),
          e);
    }
    return catalog;
  }

  public List<DriverProvider<?>> all() {
    return List.copyOf(byName.values());
  }

  /** In any letter case. */
  public Optional<DriverProvider<?>> named(String name) {
    return Optional.ofNullable(byName.get(name.toLowerCase(Locale.ROOT)));
  }

  @SuppressWarnings("unchecked") // Each provider is filed under its own spec type.
  public <S extends DeviceSpec> DriverProvider<S> providerOf(S spec) {
    DriverProvider<?> provider = bySpecType.get(spec.getClass());
    if (provider == null) {
      throw new BadInputException("no driver is installed for " + spec);
    }
    return (DriverProvider<S>) provider;
  }

  /** A second driver never replaces the first: a bench would switch with code it did not choose. */
  private void add(DriverProvider<?> provider) {
    String source = provider.getClass().getName();
    if (!provider.name().matches("[a-z][a-z0-9-]*")) {
      throw new BadInputException(
          source + ": a driver's name must be lower-case letters, digits and hyphens");
    }
    DriverProvider<?> earlier = byName.putIfAbsent(provider.name(), provider);
    String shared = "name " + provider.name();
    if (earlier == null) {
      earlier = bySpecType.putIfAbsent(provider.specType(), provider);
      shared = "spec type " + provider.specType().getName();
    }
    if (earlier != null) {
      throw new BadInputException(
          "two drivers have the "
              + shared
              + ": "
              + earlier.getClass().getName()
              + " and "
              + source);
    }
  }

  private static URL[] jarsOn(String path) {
    List<URL> urls = new ArrayList<>();
    for (String entry : path.split(File.pathSeparator, -1)) {
      if (entry.isBlank()) {
        continue;
      }
      try {
        for (Path jar : jarsAt(Path.of(entry))) {
          // The class loader would pass over a missing or damaged jar in silence.
          new JarFile(jar.toFile()).close();
          urls.add(jar.toUri().toURL());
        }
      } catch (IOException e) {
        throw new BadInputException(
            PATH_VARIABLE + ": " + entry + " is not a readable jar or folder of jars (" + e + ")",
            e);
      }
    }
    return urls.toArray(URL[]::new);
  }

  private static List<Path> jarsAt(Path entry) throws IOException {
    if (!Files.isDirectory(entry)) {
      return List.of(entry);
    }
    try (Stream<Path> files = Files.list(entry)) {
      return files.filter(file -> file.toString().endsWith(".jar")).sorted().toList();
    }
  }
}
