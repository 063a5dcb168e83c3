// Without the header or -fal-clone, this file gets no clones.
long prices[] = { 3, 5, 8, 13 };

long price_of(long item) { return prices[item]; }
