/* One line for each analysis: ANALYSIS(name) is name_analysis, in name.c. The build finds the file from here.
 */
ANALYSIS(static)
ANALYSIS(transient)
ANALYSIS(modal)
ANALYSIS(buckling)
