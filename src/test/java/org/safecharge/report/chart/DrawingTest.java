package org.safecharge.report.chart;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.safecharge.model.Area;
import org.safecharge.model.Point;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

class DrawingTest {
  private static final String AWKWARD = "<b>\"R&D\"</b>";
  private static final ColourScale SCALE = new ColourScale("EMR", 100);
  private static final Area FLOOR = new Area(0, 2, 0, 1);

  private static List<Element> elements(String svg, String tag) throws Exception {
    Document document =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(new ByteArrayInputStream(svg.getBytes(StandardCharsets.UTF_8)));
    NodeList found = document.getElementsByTagName(tag);
    return IntStream.range(0, found.getLength()).mapToObj(i -> (Element) found.item(i)).toList();
  }

  private static List<String> texts(String svg) throws Exception {
    return elements(svg, "text").stream().map(Element::getTextContent).toList();
  }

  private static String hex(int rgb) {
    return String.format("#%06x", rgb & 0xffffff);
  }

  @Test
  void theHeatMapIsAPngWithYPointingUp() throws Exception {
    String svg =
        new FloorMap("map", FLOOR)
            .field(point -> point.x() > 1 && point.y() > 0.5 ? 90 : 10, SCALE)
            .toDrawing()
            .svg();
    String uri = elements(svg, "image").get(0).getAttribute("xlink:href");
    BufferedImage image =
        ImageIO.read(
            new ByteArrayInputStream(
                Base64.getDecoder().decode(uri.substring(uri.indexOf(',') + 1))));

    int right = image.getWidth() - 1;
    assertThat(hex(image.getRGB(right, 0))).isEqualTo(SCALE.colour(90));
    assertThat(hex(image.getRGB(0, 0))).isEqualTo(SCALE.colour(10));
    assertThat(hex(image.getRGB(right, image.getHeight() - 1))).isEqualTo(SCALE.colour(10));
    assertThat(texts(svg)).contains("x (m)", "y (m)", "limit 100");
  }

  @Test
  void theScaleGrowsLighterUpToTheLimit() {
    List<Double> lightness =
        IntStream.rangeClosed(0, 20)
            .map(step -> Integer.decode(SCALE.colour(5 * step)))
            .mapToObj(
                rgb -> 0.2126 * (rgb >> 16) + 0.7152 * ((rgb >> 8) & 255) + 0.0722 * (rgb & 255))
            .toList();
    assertThat(lightness).isSorted().doesNotHaveDuplicates();
    assertThat(SCALE.colour(100)).isNotEqualTo(ColourScale.OVER);
    assertThat(SCALE.colour(100.01)).isEqualTo(ColourScale.OVER);
  }

  @Test
  void whatIsNoReadingHasNoColourOfTheScale() throws Exception {
    List<String> scaleColours = IntStream.rangeClosed(0, 101).mapToObj(SCALE::colour).toList();
    Set<String> fills = new HashSet<>();
    for (MapCell.Kind kind :
        List.of(MapCell.Kind.MISSING, MapCell.Kind.EXCLUDED, MapCell.Kind.OVER_RANGE)) {
      Svg svg = new Svg();
      new MapCell(new Point(0, 0), kind, 5).drawBox(svg, SCALE, 20, 20, 30, 30);
      fills.add(elements(svg.finish("spot", 40, 40), "rect").get(1).getAttribute("fill"));
    }
    assertThat(fills).hasSize(3).doesNotContainAnyElementsOf(scaleColours);
  }

  @Test
  void chartsAreWellFormedWithAwkwardNamesAndGaps() throws Exception {
    List<XyChart.Xy> points =
        List.of(
            new XyChart.Xy(1, 1),
            new XyChart.Xy(2, 0),
            new XyChart.Xy(3, Double.NaN),
            new XyChart.Xy(4, 50));
    Axis log = Axis.log(AWKWARD, points.stream().mapToDouble(XyChart.Xy::y));
    String lines =
        new XyChart(AWKWARD, new Axis("x", 0, 4, false), log)
            .line("fit\u0001", Style.BLUE, points)
            .scatter("samples", Style.ORANGE, points)
            .level("limit", 20)
            .toDrawing()
            .svg();
    String bars =
        new BarChart(
                "bars",
                "node",
                List.of(AWKWARD, "b"),
                log,
                List.of(new BarChart.Series("measured", Style.BLUE, List.of(5.0, Double.NaN))))
            .toDrawing()
            .svg();

    assertThat(texts(lines)).contains(AWKWARD, "samples", "limit");
    assertThat(texts(bars)).contains(AWKWARD, "?", "no value");
    assertThat(texts(SCALE.toDrawing())).contains("EMR", "limit 100");
  }

  @Test
  void aSinglePointOrALineStillGetsAMap() {
    for (Area content :
        List.of(new Area(3, 3, 1, 1), new Area(0, 50, 0, 0), new Area(0, 0, 0, 50))) {
      Area area = FloorMap.areaFor(content);
      assertThat(area.widthM() / area.heightM()).isBetween(0.4, 3.0);
    }
  }

  @Test
  void aNumberStepsAsideFromAMarkerAndIsDrawnAfterIt() throws Exception {
    Point centre = new Point(1, 0.5);
    List<MapCell> cells = List.of(new MapCell(centre, MapCell.Kind.READING, 77));
    String plain = new FloorMap("map", FLOOR).cells(cells, SCALE).toDrawing().svg();
    String marked =
        new FloorMap("map", FLOOR)
            .cells(cells, SCALE)
            .places("odd", Style.VERMILION, List.of(centre))
            .toDrawing()
            .svg();

    assertThat(Math.abs(yOfText(marked, "77") - yOfText(plain, "77"))).isGreaterThanOrEqualTo(10);
    assertThat(marked.indexOf(">77<")).isGreaterThan(marked.indexOf(Style.VERMILION.colour()));
  }

  @Test
  void aNumberThatALineCrossesStandsOnAPlate() throws Exception {
    List<MapCell> cells = List.of(new MapCell(new Point(1, 0.5), MapCell.Kind.READING, 77));
    String plain = new FloorMap("map", FLOOR).cells(cells, SCALE).toDrawing().svg();
    String crossed =
        new FloorMap("map", FLOOR)
            .cells(cells, SCALE)
            .peak("peak", new Point(1.08, 0.5))
            .toDrawing()
            .svg();

    assertThat(elements(plain, "rect")).noneMatch(rect -> rect.hasAttribute("rx"));
    assertThat(elements(crossed, "rect")).anyMatch(rect -> rect.hasAttribute("rx"));
  }

  private static double yOfText(String svg, String text) throws Exception {
    return elements(svg, "text").stream()
        .filter(element -> element.getTextContent().equals(text))
        .mapToDouble(element -> Double.parseDouble(element.getAttribute("y")))
        .findFirst()
        .orElseThrow();
  }

  @Test
  void namedLinesDifferWithoutColourAndTheirPointsAreInTheTable() throws Exception {
    List<XyChart.Xy> points = List.of(new XyChart.Xy(1, 2), new XyChart.Xy(3, Double.NaN));
    Drawing drawing =
        new XyChart("lines", new Axis("t (s)", 0, 4, false), new Axis("EMR", 0, 4, false))
            .line("a", Style.BLUE, points)
            .line("b", Style.ORANGE, points)
            .level("limit", 3)
            .toDrawing();

    assertThat(
            elements(drawing.standalone(AWKWARD, List.of("A note.")), "path").stream()
                .map(path -> path.getAttribute("stroke-dasharray"))
                .filter(dashes -> !dashes.isEmpty())
                .distinct())
        .hasSize(3);
    assertThat(drawing.data().columns()).containsExactly("series", "drawn as", "t (s)", "EMR");
    assertThat(drawing.data().rows())
        .contains(List.of("b", "line", 1.0, 2.0), List.of("b", "line", 3.0, ""));
  }
}
