package org.safecharge.files.calibration;

import java.util.List;
import org.safecharge.files.document.Fields;
import org.safecharge.files.document.Range;
import org.safecharge.files.document.Value;
import org.safecharge.model.FieldSurvey;
import org.safecharge.model.Numbers;
import org.safecharge.model.SmoothBeam;

/** Reads and checks one charger's survey in a calibration file. */
final class SurveyReader {
  private static final List<String> KEYS =
      List.of(
          "x",
          "y",
          "heading",
          "strength",
          "beta",
          "width",
          "back",
          "floor",
          "echo",
          "spots",
          "deviations");

  private SurveyReader() {}

  static FieldSurvey read(Value section) {
    Fields survey = section.fields("a survey", KEYS);
    // This key comes last, so a file that was cut short among the spots loses it.
    double deviations = FitReader.number(survey, "deviations", Range.POSITIVE);
    if (deviations < FieldSurvey.MIN_DEVIATIONS) {
      throw survey
          .required("deviations")
          .mustBe(Numbers.brief(FieldSurvey.MIN_DEVIATIONS) + " or more");
    }
    return new FieldSurvey(
        new SmoothBeam(
            survey.position(),
            FitReader.number(survey, "heading", Range.ANY),
            FitReader.number(survey, "strength", Range.POSITIVE),
            FitReader.number(survey, "beta", Range.POSITIVE),
            FitReader.number(survey, "width", Range.POSITIVE),
            FitReader.number(survey, "back", Range.FRACTION),
            FitReader.number(survey, "floor", Range.NOT_NEGATIVE)),
        FitReader.number(survey, "echo", Range.POSITIVE),
        deviations,
        survey.required("spots").oneOrMore(FieldSurvey.MAX_SPOTS).stream()
            .map(item -> item.fields("a spot", List.of("x", "y", "amplitude", "error")))
            .map(
                spot ->
                    new FieldSurvey.Spot(
                        spot.position(),
                        FitReader.number(spot, "amplitude", Range.NOT_NEGATIVE),
                        FitReader.number(spot, "error", Range.POSITIVE)))
            .toList());
  }
}
