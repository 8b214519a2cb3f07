//! The checked data set: values, gaps, weights, and the coding of columns.
