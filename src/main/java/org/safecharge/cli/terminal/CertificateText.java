package org.safecharge.cli.terminal;

import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.LinkedHashMap;
import java.util.Map;
import org.safecharge.exposure.Certificate;
import org.safecharge.exposure.Peak;
import org.safecharge.exposure.SurveyedBound;
import org.safecharge.model.Bench;
import org.safecharge.model.Numbers;

/** A certificate as commands print it. */
public final class CertificateText {
  private static final MathContext UPWARD = new MathContext(6, RoundingMode.CEILING);

  private CertificateText() {}

  public static Map<String, Object> fields(Bench bench, Certificate certificate) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("safe", certificate.safe());
    fields.put("peak", certificate.peak());
    fields.put("limit", certificate.limit().emr());
    fields.put("allowed", certificate.limit().allowedEmr());
    fields.put("levels", certificate.levels().toMap(bench));
    fields.putAll(SurveyedBound.fields(bench));
    return fields;
  }

  public static void print(PrintWriter out, Bench bench, Certificate certificate) {
    Peak peak = certificate.peak();
    double allowed = certificate.limit().allowedEmr();
    boolean statistical = bench.hasSurvey();
    String verdict =
        certificate.safe()
            ? (statistical ? "Safe by the survey" : "Safe under the model") + outsideKeepOut(bench)
            : peak.lower() > allowed
                ? "UNSAFE"
                : statistical ? "NOT SHOWN SAFE" : "NOT PROVEN SAFE";
    out.println(
        verdict
            + (statistical ? ": the bound on EMR peaks at " : ": EMR peaks at ")
            + Numbers.brief(peak.lower())
            + " µW/cm² at "
            + peak.point()
            + ".");
    String margin =
        allowed < certificate.limit().emr()
            ? ", of which the chargers may use " + Numbers.brief(allowed)
            : "";
    out.println(
        (statistical
                ? "The bound" + outsideKeepOut(bench) + " is at most "
                : "No point" + outsideKeepOut(bench) + " exceeds ")
            + roundedUp(peak.upper())
            + " µW/cm². The limit is "
            + Numbers.brief(certificate.limit().emr())
            + margin
            + ".");
    if (statistical) {
      out.println(SurveyedBound.explanation(bench));
    }
    if (bench.hasKeepOut()) {
      out.println(
          "Inside a keep-out disc "
              + (statistical ? "nothing was surveyed" : "the model is capped")
              + ", and the real EMR can pass the limit.");
    }
  }

  /** Qualifies a claim about the whole floor. Empty, or with a space in front. */
  static String outsideKeepOut(Bench bench) {
    return bench.hasKeepOut() ? " outside the keep-out discs" : "";
  }

  private static String roundedUp(double value) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).round(UPWARD).stripTrailingZeros().toPlainString()
        : Numbers.brief(value);
  }
}
