package org.safecharge.cli.compute;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Writes small and large .xlsx files. A sheet is given as rows of cells with commas between. */
final class Workbooks {
  private static final String MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
  private static final String RELATIONS =
      "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

  record Sheet(String name, Stream<String> rows) {
    static Sheet of(String name, String text) {
      return new Sheet(name, text.lines());
    }
  }

  private Workbooks() {}

  /** A cell {@code =A1*2=5} is a formula with its saved value, and {@code =A1*2=} one without. */
  static Path write(Path file, Sheet... sheets) throws IOException {
    Map<String, Integer> texts = new LinkedHashMap<>();
    StringBuilder names = new StringBuilder();
    StringBuilder targets = new StringBuilder();
    try (ZipOutputStream zip =
        new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
      zip.setLevel(1);
      for (int i = 1; i <= sheets.length; i++) {
        names.append(
            "<sheet name='%s' sheetId='%d' r:id='r%d'/>".formatted(sheets[i - 1].name(), i, i));
        targets.append("<Relationship Id='r%d' Target='worksheets/sheet%d.xml'/>".formatted(i, i));
        part(
            zip, "xl/worksheets/sheet" + i + ".xml", "<worksheet xmlns='" + MAIN + "'><sheetData>");
        Iterator<String> rows = sheets[i - 1].rows().iterator();
        for (int number = 1; rows.hasNext(); number++) {
          zip.write(row(number, rows.next(), texts).getBytes(StandardCharsets.UTF_8));
        }
        zip.write("</sheetData></worksheet>".getBytes(StandardCharsets.UTF_8));
      }
      part(
          zip,
          "[Content_Types].xml",
          "<Types><Override PartName='/xl/sharedStrings.xml' ContentType='application/vnd.openxmlformats-officedocument.spreadsheetml.sharedStrings+xml'/></Types>");
      part(
          zip,
          "xl/workbook.xml",
          "<workbook xmlns='%s' xmlns:r='%s'><sheets>%s</sheets></workbook>"
              .formatted(MAIN, RELATIONS, names));
      part(zip, "xl/_rels/workbook.xml.rels", "<Relationships>" + targets + "</Relationships>");
      part(
          zip,
          "xl/sharedStrings.xml",
          texts.keySet().stream()
              .map(text -> "<si><t>" + text + "</t></si>")
              .collect(Collectors.joining("", "<sst>", "</sst>")));
    }
    return file;
  }

  static void part(ZipOutputStream zip, String name, String text) throws IOException {
    zip.putNextEntry(new ZipEntry(name));
    zip.write(text.getBytes(StandardCharsets.UTF_8));
  }

  private static String row(int number, String text, Map<String, Integer> texts) {
    if (text.isEmpty()) {
      return "";
    }
    StringBuilder xml = new StringBuilder("<row r='" + number + "'>");
    String[] cells = text.split(",", -1);
    for (int i = 0; i < cells.length; i++) {
      String cell = cells[i];
      String start = "<c r='" + (char) ('A' + i) + number + "'";
      if (cell.startsWith("=")) {
        String[] formula = cell.split("=", -1);
        xml.append(start + "><f>" + formula[1] + "</f><v>" + formula[2] + "</v></c>");
      } else if (cell.matches("-?[\\d.]+(E-?\\d+)?")) {
        xml.append(start + "><v>" + cell + "</v></c>");
      } else if (!cell.isEmpty()) {
        xml.append(
            start + " t='s'><v>" + texts.computeIfAbsent(cell, key -> texts.size()) + "</v></c>");
      }
    }
    return xml + "</row>";
  }
}
