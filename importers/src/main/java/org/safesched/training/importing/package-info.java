/** Makes task systems from task tables, other tools' models and traces: see {@code Importer}. */
package org.safesched.training.importing;
