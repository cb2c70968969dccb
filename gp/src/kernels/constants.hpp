// The numbers behind the elementary functions. scripts/fit_polynomials.py prints the polynomials
// and the bits of 2/pi. To change one is to change results.
#pragma once

#include <cstdint>

namespace evoterra::gp::kernels {

/// `half_pi` and `ln2` are sums of their parts; the first part of `ln2` is short enough that its
/// product with an exponent is exact. A polynomial's constant term comes first.
template <class Real>
struct Constants;

template <>
struct Constants<double> {
  static constexpr int fraction_bits = 52;
  static constexpr int bias = 1023;
  static constexpr double large_angle = 0x1p40;
  static constexpr double exp_limit = 750;         ///< Beyond it, exp is 0 or infinite.
  static constexpr double normal_exp_limit = 708;  ///< Up to it, exp is a normal number.
  static constexpr double half_pi[] = {0x1.921fb54442d18p+0, 0x1.1a62633145c07p-54,
                                       -0x1.f1976b7ed8fbcp-110};
  static constexpr double ln2[] = {0x1.62e42fefa4p-1, -0x1.8432a1b0e2634p-43};
  static constexpr double sine[] = {-0.16666666666666663,    0.0083333333333306843,
                                    -0.00019841269836363466, 2.7557315899688582e-06,
                                    -2.5051089997541797e-08, 1.5915145296942701e-10};
  static constexpr double cosine[] = {0.041666666666666664,   -0.0013888888888887233,
                                      2.4801587298518423e-05, -2.7557317144778814e-07,
                                      2.087612008132493e-09,  -1.1380765161616514e-11};
  static constexpr double arctangent[] = {
      -0.33333333333333331,  0.19999999999995549,  -0.14285714284670301,  0.1111111101539884,
      -0.090909045783632431, 0.076921830849884729, -0.066645085877375443, 0.058581136115726962,
      -0.050852165097127498, 0.039223670979553912, -0.019165732840266198};
  static constexpr double exponential[] = {0.50000000000000011,    0.16666666666666671,
                                           0.04166666666662374,    0.0083333333333260699,
                                           0.0013888888917408333,  0.00019841269875050602,
                                           2.4801520994318236e-05, 2.7557255109098465e-06,
                                           2.7620231608750013e-07, 2.5105337938760716e-08};
  static constexpr double logarithm[] = {
      0.66666666666666663, 0.40000000000000896, 0.28571428570792901, 0.22222222394081534,
      0.18181795392458111, 0.15386252931250757, 0.13268424423504332, 0.13090222740008009};
};

template <>
struct Constants<float> {
  static constexpr int fraction_bits = 23;
  static constexpr int bias = 127;
  static constexpr float large_angle = 0x1p18F;
  static constexpr float exp_limit = 105;
  static constexpr float normal_exp_limit = 86;
  static constexpr float half_pi[] = {0x1.921fb6p+0F, -0x1.777a5cp-25F, -0x1.ee59dap-50F};
  static constexpr float ln2[] = {0x1.62e4p-1F, 0x1.7f7d1cp-20F};
  static constexpr float sine[] = {-0.166666645F, 0.00833272355F, -0.000195825857F};
  static constexpr float cosine[] = {0.0416666645F, -0.00138882782F, 2.45426153e-05F};
  static constexpr float arctangent[] = {-0.333333318F, 0.19999546F, -0.142640892F, 0.107447411F,
                                         -0.064541959F};
  static constexpr float exponential[] = {0.500000001F, 0.166665766F, 0.041666464F, 0.00836324917F,
                                          0.00139337539F};
  static constexpr float logarithm[] = {0.666666853F, 0.399887008F, 0.295832123F};
};

/// The bits of 2/pi. The binary point follows the first word.
inline constexpr std::uint64_t two_over_pi[] = {
    0x0000000000000000, 0xa2f9836e4e441529, 0xfc2757d1f534ddc0, 0xdb6295993c439041,
    0xfe5163abdebbc561, 0xb7246e3a424dd2e0, 0x06492eea09d1921c, 0xfe1deb1cb129a73e,
    0xe88235f52ebb4484, 0xe99c7026b45f7e41, 0x3991d639835339f4, 0x9c845f8bbdf9283b,
    0x1ff897ffde05980f, 0xef2f118b5a0a6d1f, 0x6d367ecf27cb09b7, 0x4f463f669e5fea2d,
    0x7527bac7ebe5f17b, 0x3d0739f78a5292ea, 0x6bfb5fb11f8d5d08, 0x56033046fc7b6bab};

}  // namespace evoterra::gp::kernels
