//! The names that a function cannot have, from each language's specification.

use super::Language;

/// Refused in every language.
const ANYWHERE: &str = "as bool break case const continue default do double else enum f32 f64 false filter float fn for half \
    if impl in int let long loop main match mod move mut noise out patch pub ref return sample self short smooth static struct \
    switch target texture true type uniform unsafe use var void where while x y";

/// With the macros of the two headers that are included, and the functions that compilers build in.
const C: &str = "alignas alignof asm auto char constexpr extern goto inline nullptr register restrict signed sizeof \
    static_assert thread_local typedef typeof typeof_unqual union unsigned volatile linux unix signgam math_errhandling NAN \
    INFINITY MAXFLOAT abort calloc exit free index labs malloc memcmp memcpy memset printf putchar puts realloc rindex scanf \
    strlen fpclassify isfinite isgreater isgreaterequal isless islessequal islessgreater isnormal isunordered signbit";
/// Each also with `f` or `l` after it.
const C_MATHS: &str = "acos acosh asin asinh atan atan2 atanh cbrt ceil copysign cos cosh drem erf erfc exp exp10 exp2 expm1 \
    fabs fdim finite floor fma fmax fmin fmod frexp gamma hypot ilogb isinf isnan j0 j1 jn ldexp lgamma llrint llround log \
    log10 log1p log2 logb lrint lround modf nan nearbyint nextafter nexttoward pow remainder remquo rint round roundeven scalb \
    scalbln scalbn significand sin sincos sinh sqrt tan tanh tgamma trunc y0 y1 yn";

const RUST: &str = "abstract async await become box crate dyn extern final gen macro override priv Self super trait try \
    typeof unsized virtual yield";

const GLSL: &str = "active asm atomic_uint attribute buffer cast centroid class coherent common discard extern external \
    fixed flat goto highp inline inout input interface invariant layout lowp mediump namespace noinline noperspective output \
    packed partition precise precision public readonly resource restrict row_major shared sizeof subroutine superp template \
    this typedef uint union unsigned using varying volatile writeonly";

/// GLSL ES lets no built-in function be overloaded, and HLSL would not know which was meant.
const SHADER_FUNCTIONS: &str = "acos acosh all any asin asinh atanh ceil clamp cosh cross degrees determinant distance dot \
    exp2 faceforward fma frexp fwidth isinf isnan ldexp length max min modf normalize radians reflect refract round sign sinh \
    smoothstep step tanh transpose trunc";
const GLSL_FUNCTIONS: &str = "dFdx dFdy equal floatBitsToInt floatBitsToUint fract greaterThan greaterThanEqual \
    intBitsToFloat inverse inversesqrt lessThan lessThanEqual matrixCompMult mix not notEqual outerProduct packHalf2x16 \
    packSnorm2x16 packUnorm2x16 roundEven texelFetch texelFetchOffset textureGrad textureGradOffset textureLod \
    textureLodOffset textureOffset textureProj textureProjGrad textureProjGradOffset textureProjLod textureProjLodOffset \
    textureProjOffset textureSize uintBitsToFloat unpackHalf2x16 unpackSnorm2x16 unpackUnorm2x16";

const HLSL: &str = "asm asm_fragment auto catch cbuffer centroid char class column_major compile compile_fragment \
    const_cast delete discard dword dynamic_cast explicit export extern friend fxgroup globallycoherent goto groupshared \
    inline inout interface layout line lineadj linear matrix mutable namespace new nointerpolation noperspective NULL \
    operator packoffset pass pixelfragment point precise private protected public register reinterpret_cast row_major sampler \
    sampler_state shared signed sizeof snorm stateblock stateblock_state static_cast string tbuffer technique technique10 \
    technique11 template this throw triangle triangleadj try typedef typename union unorm unsigned using vector \
    vertexfragment virtual volatile Buffer SamplerState SamplerComparisonState Texture1D Texture2D Texture3D TextureCube \
    Texture1DArray Texture2DArray Texture2DMS Texture2DMSArray TextureCubeArray StructuredBuffer ByteAddressBuffer \
    ConstantBuffer AppendStructuredBuffer ConsumeStructuredBuffer RWBuffer RWByteAddressBuffer RWStructuredBuffer RWTexture1D \
    RWTexture1DArray RWTexture2D RWTexture2DArray RWTexture3D InputPatch OutputPatch PointStream LineStream TriangleStream \
    sampler1D sampler2D sampler3D samplerCUBE texture1D texture2D texture3D textureCUBE abort clip ddx ddy dst fmod \
    frac lerp lit log10 mad mul rcp rsqrt saturate sincos";
const HLSL_SCALARS: &str = "bool int uint half float double min16float min10float min16int min12int min16uint";

const WGSL: &str = "alias const_assert continuing diagnostic discard enable override requires NULL Self abstract active \
    alignas alignof asm asm_fragment async attribute auto await become binding_array cast catch class co_await co_return \
    co_yield coherent column_major common compile compile_fragment concept const_cast consteval constexpr constinit crate \
    debugger decltype delete demote demote_to_helper dynamic_cast explicit export extends extern external fallthrough final \
    finally friend from fxgroup get goto groupshared highp implements import inline instanceof interface layout lowp macro \
    macro_rules mediump meta module mutable namespace new nil noexcept noinline nointerpolation non_coherent noncoherent \
    noperspective null nullptr of operator package packoffset partition pass pixelfragment precise precision premerge priv \
    protected public readonly regardless register reinterpret_cast require resource restrict set shared sizeof snorm \
    static_assert static_cast std subroutine super template this thread_local throw trait try typedef typeid typename typeof \
    union unless unorm unsized using varying virtual volatile wgsl with writeonly yield array bitcast i32 private u32";

fn lists(words: &str, name: &str) -> bool {
    words.split(' ').any(|word| word == name)
}

/// Whether the name is one of these words, and then something that `is_rest` accepts.
fn extends(words: &str, name: &str, is_rest: impl Fn(&str) -> bool) -> bool {
    words.split(' ').any(|word| name.strip_prefix(word).is_some_and(&is_rest))
}

/// As in `vec3`, `mat2x4`, `float4x4` and `vec2f`.
fn is_size(rest: &str) -> bool {
    rest.starts_with(['1', '2', '3', '4']) && rest.len() <= 4 && rest.chars().all(|c| "1234xfhiu".contains(c))
}

impl Language {
    pub(super) fn reserves(self, name: &str) -> bool {
        let is_own = match self {
            Self::C => {
                let is_maths = extends(C_MATHS, name, |rest| ["", "f", "l"].contains(&rest));
                let is_macro = extends("M_ FP_ INT8_ INT16_ INT32_ INT64_ UINT HUGE_VAL MATH_ERR", name, |_| true);
                lists(C, name)
                    || is_maths
                    || is_macro
                    || extends("int uint float double", name, |rest| rest.ends_with("_t"))
            }
            Self::Rust => lists(RUST, name),
            Self::Glsl => {
                let is_opaque = extends("sampler isampler usampler image iimage uimage", name, |rest| {
                    rest.starts_with(['1', '2', '3', 'C', 'B', 'E'])
                });
                // A helper's name is the function's, then `_` and its own.
                let helper = format!("{name}_");
                [GLSL, SHADER_FUNCTIONS, GLSL_FUNCTIONS].iter().any(|words| lists(words, name))
                    || extends("vec bvec ivec uvec dvec hvec fvec mat dmat", name, is_size)
                    || extends("gl_ GL_ webgl_", &helper, |_| true)
                    || helper.contains("__")
                    || is_opaque
            }
            Self::Hlsl => {
                [HLSL, SHADER_FUNCTIONS, HLSL_SCALARS].iter().any(|words| lists(words, name))
                    || extends(HLSL_SCALARS, name, is_size)
            }
            Self::Wgsl => lists(WGSL, name) || extends("vec mat", name, is_size),
        };
        is_own || lists(ANYWHERE, name) || Self::C.built_in(name).is_some()
    }
}
