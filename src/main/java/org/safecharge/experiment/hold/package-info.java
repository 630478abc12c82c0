/** The hold step: keeps a plan on, logs what the nodes receive, and plans again when they move. */
package org.safecharge.experiment.hold;
