package org.safecharge.daemon.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.safecharge.model.Bench;
import org.safecharge.model.Levels;
import org.safecharge.model.Lobe;
import org.safecharge.model.Point;

/** An operator's whole day in a real browser, against a simulated bench. */
class ConsoleTest {
  private static final String MARKUP = "<img src=x onerror=alert(1)>";

  private static Browser browser;

  @TempDir Path folder;
  private ServedBench bench;

  @BeforeAll
  static void startBrowser() {
    browser = new Browser();
  }

  @AfterAll
  static void quitBrowser() {
    if (browser != null) {
      browser.close();
    }
  }

  @BeforeEach
  void startBench() throws IOException {
    bench = new ServedBench(folder);
  }

  @AfterEach
  void stopBench() {
    bench.close();
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void runsAnExperimentByHandSeesATripResetsAndStops() throws Exception {
    browser.open(bench.http().consoleLink());
    browser.awaitText("#state", "IDLE");
    browser.awaitText("#simulated", "SIMULATED");
    assertThat(browser.run("return location.href")).isEqualTo(bench.http().url() + "/");
    browser.photograph("idle");

    browser.awaitText("#experiment", "by-hand.yaml");
    browser.click("#submit");
    confirmUntilAReadingIsWanted();
    browser.awaitText("#state", "ENERGISED");
    browser.type("#reading", "20");
    browser.click("#prompt-done");
    browser.awaitText("#prompt-error", "with its unit");
    answerReading("20 uW/cm2");
    confirmUntilAReadingIsWanted();
    browser.awaitText("#map-caption", "The highest reading is 20");
    browser.awaitText("#prompt-directions", "80 cm on from the last");
    browser.awaitText("#prompt-left", "Point 2 of");
    assertThat(browser.find("#reading-unit").getDomProperty("value")).isEqualTo("uW/cm2");
    browser.photograph("prompt");
    answer("#prompt-redo");
    confirmUntilAReadingIsWanted();
    browser.click("#reading-unit option[value='W/m2']");
    answerReading("0.12");
    browser.awaitText("#map-caption", "The highest reading is 12");
    browser.awaitText("#map .cell.read", "12");

    browser.click("#pause");
    browser.awaitText("#last-run", "paused");
    browser.awaitText("#state", "IDLE");
    browser.photograph("paused");
    browser.click("#last-run .resume");
    browser.awaitText("#active-name", "Run 1");
    confirmUntilAReadingIsWanted();
    browser.photograph("sweep");
    bench.answerAll("30 uW/cm2");
    browser.awaitText("#last-run", "pass");

    browser.click("#editor summary");
    browser.type("#experiment-text", ServedBench.BY_HAND.replace("by hand", MARKUP));
    browser.click("#submit");
    confirmUntilAReadingIsWanted();
    answerReading("200 uW/cm2");
    browser.awaitText("#state", "TRIPPED");
    browser.awaitText("#why", "200");
    browser.awaitText("#last-run", "fail");
    browser.photograph("tripped");
    browser.click("#reset");
    browser.awaitText("#state", "IDLE");

    browser.click("#tab-runs");
    browser.awaitText("#run-list", MARKUP);
    browser.click("#run-list input[value='1']");
    browser.click("#run-list input[value='2']");
    browser.awaitText("#comparison", "Highest reading (µW/cm²) 30 200 +567%");
    browser.awaitText("#run-cards", "samples.csv");
    browser.find("#run-cards a[href$='figure-trial-1-measured-emr.svg']");
    assertThat(browser.count("img")).isZero();
    browser.photograph("runs");

    bench.daemon().applyLevels(Map.of("c4", 1.0));
    browser.awaitText("#state", "ENERGISED");
    browser.click("#stop");
    browser.awaitText("#state", "TRIPPED");
    assertThat(bench.daemon().interlock().status().levels().anyOn()).isFalse();

    browser.open(bench.http().url() + "/api/runs/2/files/report.html");
    browser.awaitText("body", MARKUP);
  }

  @Test
  void showsWhereLevelsWouldBreakTheLimitAndAppliesAPlan() throws Exception {
    browser.open(bench.http().consoleLink());
    browser.click("#tab-what-if");
    for (String id : List.of("c2", "c3", "c5")) {
      browser.type(".level[data-charger=" + id + "] [type=number]", "100");
    }
    browser.awaitText("#certificate", "Refused");
    browser.find("#map .peak.over");
    assertThat(browser.find("#apply").isEnabled()).isFalse();
    browser.photograph("refused");

    browser.click("#plan");
    browser.awaitText("#plan-notes", "No safe plan beats");
    browser.click("#apply");
    browser.awaitText("#state", "ENERGISED");
    browser.awaitText("#readings", "mW");
    browser.photograph("energised");
    assertDrawsTheModelsField();
    browser.click("#all-off");
    browser.awaitText("#state", "IDLE");

    browser.click("#tab-what-if");
    browser.click("#levels-off");
    browser.type(".level[data-charger=c4] [type=number]", "50");
    browser.awaitText("#apply", "Set foil and apply");
    browser.click("#sweep");
    browser.click("#apply");
    browser.awaitText("#active-name", "what-if");
    browser.find("#prompt[data-kind=set-foil]");
    browser.photograph("foil");
    bench.answerAll("");
    browser.awaitText("#last-run", "completed");
    assertThat(bench.api().get("/api/runs/1").at("/trials/0/levels/c4").asDouble())
        .isBetween(0.3, 0.5);
  }

  @Test
  void neverShowsAKeepOutDiscAsCovered() throws Exception {
    bench.close();
    Path file = ServedBench.writeBench(folder);
    Files.writeString(
        file, Files.readString(file).replace("sector: 60", "sector: 60, keepOut: 0.6"));
    bench = new ServedBench(folder, HttpOptions.onLoopback(0), file);
    Files.writeString(
        folder.resolve("experiments/by-hand.yaml"),
        """
        bench: ../config/lab.yaml
        meter: probe
        steps: [{apply: {levels: {c2: 1, c4: 1}}}, {sweep: {grid: [7, 7]}}, judge]
        """);
    browser.open(bench.http().consoleLink());
    browser.click("#tab-what-if");
    browser.type(".level[data-charger=c4] [type=number]", "100");
    browser.awaitText("#certificate-text", "anywhere outside the keep-out discs");
    browser.awaitText("#map-title", "What if");
    browser.click("#apply");
    browser.awaitText("#why", "outside the keep-out discs");
    assertHatchesEightDiscs();
    browser.photograph("keep-out");
    browser.click("#all-off");
    browser.awaitText("#state", "IDLE");

    browser.click("#submit");
    bench.awaitPrompt();
    bench.answerAll("");
    browser.click("#show-measured");
    browser.find("#map.measured");
    assertHatchesEightDiscs();
    browser.photograph("keep-out-measured");

    browser.open(bench.http().url() + "/api/runs/1/files/report.html");
    browser.awaitText("body", "no point of the plane outside the keep-out discs exceeds");
    assertThat(browser.find("body").getText()).contains("The keep-out discs are not covered.");
    assertThat(
            browser.run(
                "return [...document.querySelectorAll('svg text')]"
                    + ".filter(text => text.textContent === 'keep-out: not covered').length"))
        .as("the floor plan, the predicted map and the measured map")
        .isEqualTo(3L);
  }

  private static void assertHatchesEightDiscs() {
    browser.awaitText("#map", "keep-out: not covered");
    assertThat(browser.count("#map svg svg .keep-out circle")).isEqualTo(8);
  }

  @Test
  void aPhoneWithoutTheTokenCanStopAndSeesALostConnection() throws Exception {
    bench.daemon().applyLevels(Map.of("c4", 1.0));
    browser.open(bench.http().url());
    browser.awaitText("#sign-in", "View only");
    browser.photograph("viewer");
    browser.asPhone();
    browser.awaitText("#state", "ENERGISED");
    assertThat(browser.run("return document.documentElement.scrollWidth")).isEqualTo(375L);
    assertThat(
            browser.run(
                "scrollTo(0, 1e6); const box = arguments[0].getBoundingClientRect();"
                    + " return scrollY > 0 && box.top >= 0 && box.right <= 375",
                browser.find("#stop")))
        .isEqualTo(true);
    browser.click("#stop");
    browser.awaitText("#state", "TRIPPED");
    browser.click("#reset");
    browser.awaitText("#notice", "token");
    assertThat(bench.api().state()).isEqualTo("tripped");

    browser.run("scrollTo(0, 0); return true");
    browser.type("#token", bench.http().consoleLink() + "\n");
    browser.find("#sign-in[hidden]");
    browser.click("#reset");
    browser.awaitText("#state", "IDLE");

    bench.http().close();
    browser.awaitText("#state", "NO CONNECTION");
    browser.click("#stop");
    browser.awaitText("#notice", "STOP is not confirmed");
    browser.photograph("lost");
    browser.asDesktop();
  }

  /** The page has its own copy of the formula, for drawing. */
  private void assertDrawsTheModelsField() {
    Bench plain = bench.daemon().interlock().model();
    Bench model =
        plain.withChargers(
            plain.chargers().stream()
                .map(
                    it ->
                        it.withModel(
                            it.model()
                                .withKeepOut(0.5)
                                .withEcho(0.2)
                                .withBeam(60, 0.05, List.of(new Lobe(220, 0.3)))))
                .toList());
    Levels levels = Levels.of(1, 0.5, 0, 0.25, 1, 0, 0.75, 1);
    List<Point> points = new ArrayList<>();
    for (double x = -2.013; x < 5; x += 0.37) {
      for (double y = -2.007; y < 5; y += 0.41) {
        points.add(new Point(x, y));
      }
    }
    List<?> drawn =
        (List<?>)
            browser.run(
                "const [bench, levels, points] = [...arguments].map(text => JSON.parse(text));"
                    + " return import('/console/field.js').then(({fieldOf}) =>"
                    + " points.map(({x, y}) => fieldOf(bench, levels)(x, y)))",
                BenchJson.floor(model).toString(),
                Json.of(levels.toMap(model)).toString(),
                Json.list(points, Json::at).toString());
    for (int i = 0; i < points.size(); i++) {
      assertThat(((Number) drawn.get(i)).doubleValue())
          .isCloseTo(model.emr(levels, points.get(i)), within(1e-9));
    }
  }

  private void confirmUntilAReadingIsWanted() {
    while (browser
            .find("#prompt:not([data-kind=none])[data-kind]")
            .findElement(By.id("prompt-reading"))
            .getDomAttribute("hidden")
        != null) {
      answer("#prompt-done");
    }
  }

  private void answerReading(String text) {
    browser.type("#reading", text);
    answer("#prompt-done");
  }

  private void answer(String button) {
    String id = browser.find("#prompt").getDomAttribute("data-prompt");
    browser.click(button);
    browser.find("#prompt:not([data-prompt='" + id + "'])");
  }

  @Test
  void aPrivateConsoleShowsOnlyStopUntilItHasTheToken() throws Exception {
    HttpOptions options = new HttpOptions(HttpOptions.LOOPBACK, 0, List.of(), null, true, null);
    try (HttpApi locked = new HttpApi(bench.daemon(), options)) {
      browser.open(locked.url());
      browser.awaitText("#state", "PRIVATE");
      browser.photograph("private");
      browser.click("#stop");
      browser.awaitText("#notice-text", "has taken the STOP");
      browser.type("#token", locked.consoleLink());
      browser.click("#sign-in button");
      browser.awaitText("#state", "TRIPPED");
      browser.click("#reset");
      browser.awaitText("#state", "IDLE");
    }
  }
}
