/** Bench files, and the placement files from which benches are made. */
package org.safecharge.files.bench;
