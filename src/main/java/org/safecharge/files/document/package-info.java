/** Reading YAML and JSON into checked values, with errors that name the file, line and cause. */
package org.safecharge.files.document;
